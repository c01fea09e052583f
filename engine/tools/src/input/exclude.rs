//! The files and folders that the user asks to leave out.

use std::env;
use std::path::{self, Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

/// Patterns as in a `.gitignore`. By default there are none.
#[derive(Clone, Debug, Default)]
pub struct Exclusions {
    patterns: Option<Gitignore>,
    current_folder: PathBuf,
}

impl Exclusions {
    /// Fails, with the reason, for a faulty pattern.
    pub fn new(patterns: &[String]) -> Result<Exclusions, String> {
        if patterns.is_empty() {
            return Ok(Exclusions::default());
        }
        let mut builder = GitignoreBuilder::new(".");
        for pattern in patterns {
            // Shells complete `./vendor`, which git would spell `/vendor`.
            let anchored = pattern.strip_prefix('.').filter(|it| it.starts_with('/'));
            builder.add_line(None, anchored.unwrap_or(pattern)).map_err(|it| it.to_string())?;
        }
        let patterns = Some(builder.build().map_err(|it| it.to_string())?);
        Ok(Exclusions { patterns, current_folder: env::current_dir().unwrap_or_default() })
    }

    /// For a path on the command line. Its folders count as far up as the current one.
    pub(super) fn has_named(&self, path: &Path) -> bool {
        let Some(path) = self.patterns.as_ref().and_then(|_| path::absolute(path).ok()) else {
            return false;
        };
        let folders =
            path.ancestors().skip(1).take_while(|it| it.starts_with(&self.current_folder));
        let mut places = std::iter::once(&*path).chain(folders);
        places
            .any(|it| it != self.current_folder && self.has(it, &self.current_folder, it.is_dir()))
    }

    /// A pattern with a slash may start from the `folder` that is walked, from the current folder or
    /// from the root.
    pub(super) fn has(&self, path: &Path, folder: &Path, is_folder: bool) -> bool {
        let Some(patterns) = &self.patterns else { return false };
        let absolute = path::absolute(path).unwrap_or_default();
        let spellings = [
            path.strip_prefix(folder),
            absolute.strip_prefix(&self.current_folder),
            absolute.strip_prefix("/"),
        ];
        let mut matches = spellings.into_iter().flatten().map(|it| patterns.matched(it, is_folder));
        matches.find(|it| !it.is_none()).is_some_and(|it| it.is_ignore())
    }
}
