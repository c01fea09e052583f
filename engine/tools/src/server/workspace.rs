//! Keeping the languages' projects in step with the editor's folders and files.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde_json::{Value, json};

use super::open_file::OpenFile;
use super::protocol::{address, path_of, paths_in};
use crate::setup::Setup;

const WATCHED_FILES: &str = "workspace/didChangeWatchedFiles";

pub struct Workspace<'s> {
    setup: &'s Setup,
    folders: Vec<PathBuf>,
    /// The files that the editor has reported since the projects were last told. `None` if
    /// nothing has happened at all.
    changed: Option<Vec<PathBuf>>,
}

impl<'s> Workspace<'s> {
    pub fn new(setup: &'s Setup) -> Workspace<'s> {
        Workspace { setup, folders: Vec::new(), changed: None }
    }

    /// Asks a client to report every change on disk. Which files matter, only a project knows.
    pub fn watching() -> Value {
        let options = json!({"watchers": [{"globPattern": "**/*"}]});
        json!({"registrations": [{"id": "files", "method": WATCHED_FILES, "registerOptions": options}]})
    }

    pub fn start(&mut self, initialize: &Value) {
        self.folders = paths_in(&initialize["workspaceFolders"]);
        if self.folders.is_empty() {
            let root_path = || initialize["rootPath"].as_str().filter(|it| !it.is_empty());
            let root = initialize["rootUri"].as_str().map(path_of);
            self.folders.extend(root.unwrap_or_else(|| root_path().map(PathBuf::from)));
        }
        self.setup.languages.projects().for_each(|it| it.set_folders(&self.folders));
    }

    pub fn notice(&mut self, method: &str, params: &Value) {
        let changed = match method {
            WATCHED_FILES => paths_in(&params["changes"]),
            "textDocument/didSave" | "textDocument/didClose" => {
                address(params).ok().and_then(path_of).into_iter().collect()
            }
            "workspace/didChangeWorkspaceFolders" => {
                let removed = paths_in(&params["event"]["removed"]);
                self.folders.retain(|it| !removed.contains(it));
                self.folders.extend(paths_in(&params["event"]["added"]));
                self.setup.languages.projects().for_each(|it| it.set_folders(&self.folders));
                Vec::new()
            }
            _ => return,
        };
        self.changed.get_or_insert_default().extend(changed);
    }

    /// Tells the projects what has changed, and marks the open files to be looked at again.
    pub fn catch_up(&mut self, files: &mut BTreeMap<String, OpenFile>) {
        let shared = files.values_mut().map(OpenFile::share).filter(|&is_new| is_new).count();
        if let Some(changed) = self.changed.take().or((shared > 0).then(Vec::new)) {
            self.setup.languages.projects().for_each(|it| it.refresh(&changed));
            files.values_mut().for_each(|file| file.is_unadapted = true);
        }
    }
}
