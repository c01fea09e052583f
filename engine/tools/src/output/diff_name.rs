//! The name of a file in the header of a diff.

use std::path::{Component, Path, PathBuf};
use std::{env, fs};

use crate::input;
use crate::report::is_active;

/// `patch -p0` takes all of a name, and `git apply` drops its first part. Both find the same file if
/// that part is `.`. Neither follows symbolic links, so those are resolved.
pub fn diff_name(path: &Path) -> String {
    if input::is_stdin(path) {
        return input::name(path);
    }
    let path = from_here(path).unwrap_or_else(|| path.to_owned());
    let mut name = b".".to_vec();
    for part in path.components().filter(|it| !matches!(it, Component::CurDir | Component::RootDir))
    {
        name.push(b'/');
        name.extend(part.as_os_str().as_encoded_bytes());
    }
    let needs_quotes = |character| is_active(character) || matches!(character, '"' | '\\');
    match str::from_utf8(&name) {
        Ok(text) if !text.contains(needs_quotes) && !text.ends_with(' ') => {
            // `patch` takes a name with spaces only if a tab ends it.
            [text, if text.contains(' ') { "\t" } else { "" }].concat()
        }
        _ => quoted(&name),
    }
}

/// For a file outside the current folder this starts with `..`, which both tools refuse. `git apply`
/// would take an absolute name for a relative one.
fn from_here(path: &Path) -> Option<PathBuf> {
    let (path, here) =
        (fs::canonicalize(path).ok()?, fs::canonicalize(env::current_dir().ok()?).ok()?);
    let (ups, rest) = here
        .ancestors()
        .enumerate()
        .find_map(|(ups, it)| Some((ups, path.strip_prefix(it).ok()?)))?;
    Some(std::iter::repeat_n(Component::ParentDir, ups).chain(rest.components()).collect())
}

/// As a string in C.
fn quoted(name: &[u8]) -> String {
    let spell = |&byte: &u8| match byte {
        b'"' | b'\\' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", name.iter().map(spell).collect::<String>())
}
