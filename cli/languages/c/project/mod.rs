//! C for each file of a project, with the macros and declarations of its headers.

mod arguments;
mod commands;
mod files;
mod flags;
mod folders;
mod search;

use std::path::{Path, PathBuf};
use std::sync::{LazyLock, PoisonError, RwLock, RwLockWriteGuard};

use lrmend_c11::{C, Headers};
use lrmend_tools::Project;
use lrmend_tools::encoding_rs::Encoding;

use commands::COMPILE_COMMANDS;
use files::ProjectFiles;
use search::{HeaderFolders, HeaderLookup};

pub struct CProject {
    dialect: LazyLock<C, Box<dyn FnOnce() -> C + Send>>,
    state: RwLock<ProjectState>,
}

struct ProjectState {
    headers: Headers,
    files: ProjectFiles,
    search: HeaderFolders,
    /// `--project` was not given, so the editor's workspace is the project.
    follows_editor: bool,
}

impl CProject {
    pub fn new(
        dialect: impl FnOnce() -> C + Send + 'static,
        root: Option<&Path>,
        include_dirs: &[PathBuf],
    ) -> CProject {
        let search = HeaderFolders::new(root.map(Path::to_owned).as_slice(), include_dirs);
        let (headers, files) = Default::default();
        let state = ProjectState { headers, files, search, follows_editor: root.is_none() };
        CProject { dialect: LazyLock::new(Box::new(dialect)), state: RwLock::new(state) }
    }

    fn state(&self) -> RwLockWriteGuard<'_, ProjectState> {
        self.state.write().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Project for CProject {
    type Language = C;

    fn language(&self, path: Option<&Path>, text: &str) -> C {
        let c = self.dialect.clone();
        let state = self.state.read().unwrap_or_else(PoisonError::into_inner);
        if state.search.is_empty() {
            return c;
        }
        let path = files::located(path.unwrap_or(Path::new("./-")));
        let source = HeaderLookup::new(&state.search, &state.files, &path);
        c.with_headers(&state.headers, &source, &path, &source.with_flags(text))
    }

    fn set_encoding(&self, encoding: &'static Encoding) {
        self.state().files.header_encoding = Some(encoding);
    }

    fn set_folders(&self, folders: &[PathBuf]) {
        let mut state = self.state();
        if state.follows_editor {
            (state.search, state.headers) = (state.search.with_roots(folders), Headers::new());
        }
    }

    fn set_unsaved(&self, path: &Path, text: Option<&str>) {
        let (path, state) = (files::resolved(path), &mut *self.state());
        let existed = state.files.exists(&path);
        state.files.set_unsaved(&path, text);
        if existed != state.files.exists(&path) || state.files.has_read(&path) {
            state.forget(&path);
        }
    }

    fn refresh(&self, changed: &[PathBuf]) {
        let state = &mut *self.state();
        let reported = changed.iter().flat_map(|it| [files::located(it), files::resolved(it)]);
        let folder = state.search.take_changed_folder();
        for path in state.files.take_changed().into_iter().chain(folder).chain(reported) {
            state.forget(&path);
        }
    }
}

impl ProjectState {
    fn forget(&mut self, path: &Path) {
        for path in self.files.aliases(path) {
            if path.ends_with(COMPILE_COMMANDS) || self.search.has_response_file(&path) {
                self.headers = Headers::new();
                self.search.forget_commands();
            }
            self.headers.forget(&path);
            self.search.update(&path, self.files.exists(&path));
        }
    }
}
