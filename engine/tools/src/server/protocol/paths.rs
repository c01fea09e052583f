//! The files that addresses stand for.

use std::path::PathBuf;

use percent_encoding::percent_decode_str;
use serde_json::Value;

/// `None` unless the address is that of a file on this machine.
pub fn path_of(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?;
    let path = match rest.strip_prefix("//") {
        Some(rest) => rest.strip_prefix("localhost").unwrap_or(rest),
        None => rest,
    };
    let path = percent_decode_str(path).decode_utf8().ok().filter(|it| it.starts_with('/'))?;
    let has_drive = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
    Some(PathBuf::from(&path[usize::from(has_drive)..]))
}

/// The paths of a list of things that each have a `uri`.
pub fn paths_in(list: &Value) -> Vec<PathBuf> {
    list.as_array().into_iter().flatten().filter_map(|it| path_of(it["uri"].as_str()?)).collect()
}

#[test]
fn only_local_files_have_paths() {
    assert_eq!(path_of("file:///a%20b/[id]/c.h"), Some("/a b/[id]/c.h".into()));
    assert_eq!(path_of("file://localhost/a.h"), Some("/a.h".into()));
    assert_eq!(path_of("file:/a.h"), Some("/a.h".into()));
    assert_eq!(path_of("file://server/a.h"), None);
    assert_eq!(path_of("untitled:a.h"), None);
}
