//! The files that addresses stand for.

use std::path::PathBuf;

use serde_json::Value;
use url::Url;

/// `None` unless the address is that of a file that this system can open.
pub fn path_of(uri: &str) -> Option<PathBuf> {
    Url::parse(uri).ok().filter(|it| it.scheme() == "file")?.to_file_path().ok()
}

/// The path in an address of any scheme, such as that of a file in an old commit. It tells a
/// document's name, and need not exist.
pub fn name_in(uri: &str) -> PathBuf {
    path_of(uri).unwrap_or_else(|| Url::parse(uri).as_ref().map_or(uri, Url::path).into())
}

/// The paths of a list of things that each have a `uri`.
pub fn paths_in(list: &Value) -> Vec<PathBuf> {
    list.as_array().into_iter().flatten().filter_map(|it| path_of(it["uri"].as_str()?)).collect()
}

#[cfg(unix)]
#[test]
fn only_local_files_have_paths() {
    assert_eq!(path_of("file:///a%20b/[id]/c.h"), Some("/a b/[id]/c.h".into()));
    assert_eq!(path_of("file://localhost/a.h"), Some("/a.h".into()));
    assert_eq!(path_of("FILE:/a.h"), Some("/a.h".into()));
    assert_eq!(path_of("file:///%E9.h").unwrap().as_os_str().as_encoded_bytes(), b"/\xe9.h");
    assert_eq!(path_of("file://server/a.h"), None);
    assert_eq!(path_of("git:/a.h"), None);
    assert_eq!(path_of("untitled:a.h"), None);
}
