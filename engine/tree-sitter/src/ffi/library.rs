//! Finds the grammar in a shared library, or in a module that Python has loaded.

use std::error::Error;
use std::path::Path;

use libloading::Library;
use tree_sitter_language::LanguageFn;

use crate::LoadError;

/// The function `tree_sitter_NAME` of a library, which then stays loaded.
pub(crate) fn open(path: &Path, name: &str) -> Result<LanguageFn, LoadError> {
    // Given a bare name, the system would search its own folders.
    let path = path.canonicalize().map_err(|why| LoadError::NotALibrary(why.to_string()))?;
    let name = format!("tree_sitter_{name}");
    // SAFETY: The caller has named the file, and so trusts its code as it does its own.
    let library = unsafe { Library::new(&path) }
        .map_err(|why| LoadError::NotALibrary(why.source().unwrap_or(&why).to_string()))?;
    // SAFETY: A function of this name is the one that tree-sitter's generator writes. The library
    // is never closed, so the function stays valid.
    unsafe {
        let function = *library.get(&name).map_err(|_| LoadError::NotAGrammar(name))?;
        std::mem::forget(library);
        Ok(LanguageFn::from_raw(function))
    }
}

#[cfg(feature = "python")]
pub(crate) fn in_capsule(
    capsule: &pyo3::Bound<'_, pyo3::types::PyCapsule>,
) -> Result<super::Compiled, LoadError> {
    use pyo3::types::PyCapsuleMethods;

    let pointer = capsule
        .pointer_checked(Some(c"tree_sitter.Language"))
        .map_err(|_| LoadError::NotALanguage)?;
    // SAFETY: A capsule of this name holds a grammar, and Python never unloads a module's code.
    unsafe { super::Compiled::at(pointer.as_ptr().cast()) }
}
