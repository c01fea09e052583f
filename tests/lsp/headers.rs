//! The headers of the workspace, as they are in the editor and on disk.

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::client::Client;

const UNTIL: &str = "#define until(x) while (!(x))\n";
const SOURCE: &str = "#include <loops.h>\nvoid f(int n) { do n--; until(n); }\n";

struct Workspace {
    folder: TempDir,
    client: Client,
}

impl Workspace {
    /// With `a.c` open.
    fn new(header: Option<&str>) -> Workspace {
        let folder = tempfile::Builder::new().prefix("a project").tempdir().unwrap();
        std::fs::create_dir(folder.path().join("include")).unwrap();
        let mut it = Workspace { folder, client: Client::spawn(&[]) };
        header.into_iter().for_each(|text| it.write(text));
        let watching = json!({"didChangeWatchedFiles": {"dynamicRegistration": true}});
        let params = json!({"rootUri": it.uri(""), "capabilities": {"workspace": watching}});
        it.client.request("initialize", params);
        it.client.notify("initialized", json!({}));
        it.client.wait_for(|message| message["method"] == "client/registerCapability");
        it.client.open_as(&it.uri("a.c"), "c", SOURCE);
        it
    }

    fn uri(&self, name: &str) -> String {
        format!("file://{}/{name}", self.folder.path().display()).replace(' ', "%20")
    }

    fn write(&self, header: &str) {
        std::fs::write(self.folder.path().join("include/loops.h"), header).unwrap();
    }

    fn edit(&mut self) {
        self.client.change(json!([{"text": SOURCE}]));
    }

    fn report(&mut self) {
        self.report_of("include/loops.h");
    }

    fn report_of(&mut self, name: &str) {
        let changes = json!([{"uri": self.uri(name), "type": 2}]);
        self.client.notify("workspace/didChangeWatchedFiles", json!({"changes": changes}));
    }

    /// Waits for the next diagnostics of `a.c`.
    fn is_clean(&mut self) -> bool {
        let uri = self.uri("a.c");
        let message = self.client.wait_for(|it: &Value| it["params"]["uri"] == uri);
        message["params"]["diagnostics"] == json!([])
    }
}

#[test]
fn an_open_header_counts_as_it_is_in_the_editor() {
    let mut it = Workspace::new(Some(UNTIL));
    assert!(it.is_clean());
    let header = it.uri("include/loops.h");
    it.client.open_as(&header, "c", "");
    assert!(!it.is_clean());
    it.client.change(json!([{"text": UNTIL}]));
    assert!(it.is_clean());
    it.client.change(json!([{"text": "int a;"}]));
    assert!(!it.is_clean());
    it.client.notify("textDocument/didClose", json!({"textDocument": {"uri": header}}));
    assert!(it.is_clean());
}

#[test]
fn headers_come_change_and_go_on_disk() {
    let mut it = Workspace::new(None);
    assert!(!it.is_clean());
    it.write(UNTIL);
    it.report();
    assert!(it.is_clean());
    it.write("int a;");
    it.client.change(json!([{"text": format!("{SOURCE}\n")}]));
    assert!(!it.is_clean(), "an edit shows a change that nobody has reported");
    it.write(UNTIL);
    it.report();
    assert!(it.is_clean());
    std::fs::remove_file(it.folder.path().join("include/loops.h")).unwrap();
    it.report();
    assert!(!it.is_clean());
}

#[test]
fn a_renamed_folder_of_headers_is_followed() {
    let mut it = Workspace::new(Some(UNTIL));
    assert!(it.is_clean());
    let root = it.folder.path().to_owned();
    let rename = |old: &str, new: &str| std::fs::rename(root.join(old), root.join(new)).unwrap();
    rename("include", ".hidden");
    it.report_of("include");
    assert!(!it.is_clean());
    rename(".hidden", "headers");
    it.report_of("headers");
    assert!(it.is_clean());
    rename("headers", "public");
    it.edit();
    assert!(it.is_clean(), "nobody has reported this one");
}

#[test]
fn a_new_header_is_seen_at_the_next_edit() {
    for name in ["loops.h", "include/loops.h", "include/new/deep/loops.h"] {
        let mut it = Workspace::new(None);
        assert!(!it.is_clean());
        let path = it.folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, UNTIL).unwrap();
        it.edit();
        assert!(it.is_clean(), "{name}");
    }
}

#[test]
fn a_new_header_is_seen_outside_the_workspace() {
    let outside = tempfile::tempdir().unwrap();
    let folder = outside.path().join("generated");
    let mut client = Client::with(&["-I", folder.to_str().unwrap()], SOURCE);
    assert!(!client.diagnostics().is_empty());
    std::fs::create_dir(&folder).unwrap();
    std::fs::write(folder.join("loops.h"), UNTIL).unwrap();
    client.change(json!([{"text": SOURCE}]));
    assert!(client.diagnostics().is_empty());
}

#[test]
fn a_header_that_was_never_saved_outlasts_a_change_on_disk() {
    let mut it = Workspace::new(None);
    it.client.open_as(&it.uri("include/loops.h"), "c", UNTIL);
    it.client.diagnostics();
    std::fs::write(it.folder.path().join("notes"), "").unwrap();
    it.client.open_as(&it.uri("b.c"), "c", SOURCE);
    assert!(it.client.diagnostics().is_empty());
}

#[test]
fn an_edit_of_the_includes_or_the_definitions_is_followed() {
    let mut it = Workspace::new(Some(UNTIL));
    assert!(it.is_clean());
    it.client.change(json!([{"text": SOURCE.replace("loops", "other")}]));
    assert!(!it.is_clean());
    it.client.change(json!([{"text": SOURCE.replace("#include <loops.h>\n", UNTIL)}]));
    assert!(it.is_clean());
}

#[test]
fn an_old_client_names_its_root_by_a_path() {
    let it = Workspace::new(Some(UNTIL));
    let mut client = Client::spawn(&[]);
    client.request("initialize", json!({"rootUri": null, "rootPath": it.folder.path()}));
    client.open_as(&it.uri("a.c"), "c", SOURCE);
    assert!(client.diagnostics().is_empty());
}
