//! Each folder of the runtime uses only those that `docs/architecture.md` allows it.

use std::path::Path;

const MAY_USE: [(&str, &[&str]); 11] = [
    ("table", &[]),
    ("debris", &[]),
    ("language", &["table"]),
    ("machine", &["table", "language"]),
    ("tree", &["table", "language", "machine"]),
    ("recovery", &["table", "language", "machine"]),
    ("report", &["table", "language", "machine", "recovery"]),
    ("driver", &["table", "language", "machine", "tree", "recovery", "report", "debris"]),
    ("document", &["table", "language", "machine", "tree", "report", "debris", "driver"]),
    ("push", &["table", "language", "machine", "tree", "recovery", "report", "driver"]),
    ("actions", &["table"]),
];

fn sources(folder: &Path) -> Vec<(String, String)> {
    let read = |entry: std::io::Result<std::fs::DirEntry>| match entry.unwrap().path() {
        path if path.is_dir() => sources(&path),
        path => vec![(path.display().to_string(), std::fs::read_to_string(path).unwrap())],
    };
    std::fs::read_dir(folder).unwrap().flat_map(read).collect()
}

/// The first name of each path from the crate's root, also in a group such as `crate::{a, b::C}`.
fn used_from_root(source: &str) -> Vec<String> {
    let mut names = Vec::new();
    for path in source.split("crate::").skip(1) {
        let (mut depth, mut name) = (0, Some(String::new()));
        for character in path.chars().filter(|it| !it.is_whitespace()) {
            if character.is_alphanumeric() || character == '_' {
                name.iter_mut().for_each(|name| name.push(character));
                continue;
            }
            depth += i32::from(character == '{') - i32::from(character == '}');
            names.extend(name.take().filter(|it| !it.is_empty()));
            name = (depth == 1 && "{,".contains(character)).then(String::new);
            if depth <= 0 {
                break;
            }
        }
    }
    names
}

#[test]
fn grouped_imports_are_seen() {
    let source = "use crate::{A, b::{C, d}, e};\nuse crate::f::{g, H};\ncrate::i::j(k, l)";
    assert_eq!(used_from_root(source), ["A", "b", "e", "f", "i"]);
}

#[test]
fn folders_use_only_those_below_them() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for (folder, allowed) in MAY_USE {
        for (path, text) in sources(&root.join(folder)) {
            for name in used_from_root(&text) {
                let is_other = name != folder && MAY_USE.iter().any(|it| it.0 == name);
                assert!(!is_other || allowed.contains(&name.as_str()), "{path} uses {name}");
            }
            let may_patch = folder != "recovery" && folder != "report";
            let is_test = path.ends_with("tests.rs");
            assert!(may_patch || is_test || !text.contains("Machine"), "{path} has the machine");
        }
    }
}

#[test]
fn no_two_types_share_a_name() {
    let mut homes = std::collections::HashMap::new();
    for (path, text) in sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src")) {
        for line in text.lines().filter(|it| it.starts_with(|it: char| it.is_ascii_lowercase())) {
            let mut words = line.split([' ', '<', '(', ';', ':']);
            let is_type = words.any(|it| ["struct", "enum", "type", "trait"].contains(&it));
            if let Some(name) = words.next().filter(|_| is_type) {
                assert_eq!(homes.insert(name.to_owned(), path.clone()), None, "{name} in {path}");
            }
        }
    }
    assert!(homes.contains_key("Table"));
}
