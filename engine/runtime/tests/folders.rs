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

#[test]
fn folders_use_only_those_below_them() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for (folder, allowed) in MAY_USE {
        for (path, text) in sources(&root.join(folder)) {
            let others = MAY_USE.iter().map(|it| it.0).filter(|it| *it != folder);
            for other in others.filter(|it| !allowed.contains(it)) {
                assert!(!text.contains(&format!("crate::{other}::")), "{path} uses {other}");
            }
            let may_patch = folder != "recovery" && folder != "report";
            let is_test = path.ends_with("brute_force.rs");
            assert!(may_patch || is_test || !text.contains("Machine"), "{path} has the machine");
        }
    }
}
