//! Where the grammars come from that a grammar extends.

use std::fs;
use std::path::{Path, PathBuf};

use crate::limits;

/// The grammars that `extends 'name';` can name: files in a folder, and then texts that the caller
/// supplies. By default there are none, so a grammar reads no file.
///
/// ```
/// use lrmend_gen::{Bases, Grammar};
///
/// let mut bases = Bases::new().with_texts(&[("list.lrm", "start List = item*; item = 'a';")]);
/// let table = Grammar::parse_with("extends 'list.lrm'; item |= 'b';", &mut bases)?.table()?;
/// assert_eq!(lrmend::check(&table, "ab"), []);
/// # Ok::<(), lrmend_gen::GrammarErrors>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Bases {
    folder: Option<PathBuf>,
    texts: Vec<(String, String)>,
    files_read: Vec<PathBuf>,
}

impl Bases {
    /// No grammars.
    pub fn new() -> Bases {
        Bases::default()
    }

    /// Reads the files that the grammar at this path names, each by its path from the file that
    /// names it.
    #[must_use]
    pub fn beside(self, grammar: impl AsRef<Path>) -> Bases {
        Bases {
            folder: Some(grammar.as_ref().parent().unwrap_or(Path::new("")).to_owned()),
            ..self
        }
    }

    /// Adds grammars by their names, such as the `GRAMMARS` of a grammar's crate. Of two with one
    /// name, the earlier counts.
    #[must_use]
    pub fn with_texts(mut self, texts: &[(&str, &str)]) -> Bases {
        self.texts.extend(texts.iter().map(|&(name, text)| (name.to_owned(), text.to_owned())));
        self
    }

    /// The files that have been read, on which a build then depends.
    pub fn files_read(&self) -> &[PathBuf] {
        &self.files_read
    }

    /// The text, and how messages name it. `name` is the path from the first grammar's folder, and
    /// `written` the one in the `extends` entry.
    pub(crate) fn read(&mut self, name: &str, written: &str) -> Result<(String, String), String> {
        let path = self.folder.as_ref().map(|folder| folder.join(name));
        // A device or a pipe may never end.
        if let Some(path) = path.filter(|path| path.is_file()) {
            let shown = path.display().to_string();
            let unreadable = |error| format!("cannot read {}: {error}", shown.escape_debug());
            if fs::metadata(&path).map_err(unreadable)?.len() > limits::TEXT as u64 {
                return Err(format!("the grammar is over the limit of {} bytes", limits::TEXT));
            }
            let text = fs::read_to_string(&path).map_err(unreadable)?;
            self.files_read.push(path);
            return Ok((text, shown));
        }
        let supplied = |wanted: &str| self.texts.iter().find(|it| it.0 == wanted);
        if let Some((name, text)) = supplied(name).or_else(|| supplied(written)) {
            return Ok((text.clone(), name.clone()));
        }
        let mut names: Vec<_> = self.texts.iter().map(|it| &*it.0).collect();
        names.sort_unstable();
        names.dedup();
        let known = match (&self.folder, &*names) {
            (Some(_), []) => "there is no such file".to_owned(),
            (Some(_), _) => format!("it is no file, and none of {}", names.join(", ")),
            (None, []) => "no other grammar is supplied".to_owned(),
            (None, _) => format!("it is none of {}", names.join(", ")),
        };
        Err(format!("cannot extend `{}`: {known}", written.escape_debug()))
    }
}

/// The path of a base from the first grammar's folder, given that of the file that names it.
pub(crate) fn resolve(extending: Option<&str>, written: &str) -> String {
    let folder = extending.filter(|_| !written.starts_with('/')).and_then(|it| it.rsplit_once('/'));
    let mut parts: Vec<&str> = Vec::new();
    for part in
        folder.into_iter().flat_map(|(folder, _)| folder.split('/')).chain(written.split('/'))
    {
        match part {
            "." => {}
            ".." if parts.last().is_some_and(|last| !matches!(*last, ".." | "")) => _ = parts.pop(),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}
