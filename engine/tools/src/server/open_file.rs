//! A file that the client has open: its text now, and a parse that may lag behind.

use std::cell::RefCell;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;

use lrmend::{ColumnUnit, Edit, Options, TextRange, TextSize};
use lsp_types::TextDocumentContentChangeEvent;

use super::features::{Sent, View};
use super::protocol::{Client, Positions, surrogates};
use crate::frontend::{AnyDocument, AnyLanguage, Frontend};
use crate::input::LARGEST_INPUT;

pub struct OpenFile<'s> {
    language: &'s Frontend,
    path: Option<PathBuf>,
    /// What the language's project has made for this file.
    adapted: Option<Box<dyn AnyLanguage>>,
    /// The project has yet to get this text.
    is_unshared: bool,
    /// Something has changed that the project may make another language of.
    pub is_unadapted: bool,
    options: Options,
    text: String,
    positions: Positions,
    pub version: i32,
    /// Whether the client has yet to get the diagnostics of this version.
    pub is_unpublished: bool,
    document: Option<Box<dyn AnyDocument>>,
    /// Set while `document` lags behind `text`.
    unchanged: Option<Unchanged>,
    colors: RefCell<Sent>,
}

/// How many bytes at each end no change has touched. It sums up any run of changes as one edit.
#[derive(Clone, Copy)]
struct Unchanged {
    head: usize,
    tail: usize,
}

impl<'s> OpenFile<'s> {
    pub fn new(
        language: &'s Frontend,
        path: Option<PathBuf>,
        options: Options,
        text: String,
        version: i32,
        unit: ColumnUnit,
    ) -> OpenFile<'s> {
        OpenFile {
            language,
            path,
            adapted: None,
            is_unshared: true,
            is_unadapted: true,
            options,
            positions: Positions::new(&text, unit),
            text,
            version,
            is_unpublished: true,
            document: None,
            unchanged: None,
            colors: RefCell::default(),
        }
    }

    pub fn change(&mut self, change: TextDocumentContentChangeEvent) -> Result<(), String> {
        let (range, new) = match change.range {
            Some(range) => self.replacement(range, change.text)?,
            None => difference(&self.text, &surrogates::restore(None, change.text, None)),
        };
        if self.text.len() - range.len() + new.len() > LARGEST_INPUT {
            return Err(format!("the text would be larger than {LARGEST_INPUT} bytes"));
        }
        let (head, tail) = (range.start, self.text.len() - range.end);
        let so_far = self.unchanged.unwrap_or(Unchanged { head, tail });
        self.unchanged =
            Some(Unchanged { head: head.min(so_far.head), tail: tail.min(so_far.tail) });
        self.is_unshared = true;
        self.text.replace_range(range, &new);
        self.positions = Positions::new(&self.text, self.positions.unit);
        Ok(())
    }

    /// The bytes that a change replaces, and their new text. An editor that compares texts in
    /// UTF-16 may replace half of a character, and then the whole character is replaced.
    fn replacement(
        &self,
        range: lsp_types::Range,
        text: String,
    ) -> Result<(Range<usize>, String), String> {
        let bytes: Range<usize> = self.positions.text_range(range)?.into();
        let [first, last] =
            [range.start, range.end].map(|it| self.positions.split_pair(&self.text, it));
        let end =
            if last.is_some() { self.text.ceil_char_boundary(bytes.end + 1) } else { bytes.end };
        Ok((
            bytes.start..end,
            surrogates::restore(first.map(|it| it[0]), text, last.map(|it| it[1])),
        ))
    }

    /// Gives the project the text, if that is new. Returns whether it was.
    pub fn share(&mut self) -> bool {
        let project = self.language.project().filter(|_| std::mem::take(&mut self.is_unshared));
        if let Some((project, path)) = project.zip(self.path.as_deref()) {
            project.set_unsaved(path, Some(&self.text));
        }
        project.is_some()
    }

    pub fn close(self) {
        if let Some((project, path)) = self.language.project().zip(self.path) {
            project.set_unsaved(&path, None);
        }
    }

    /// Drops the parse if the project now makes another language for the file.
    pub fn adapt(&mut self) {
        let project = self.language.project().filter(|_| self.is_unadapted);
        self.is_unadapted = false;
        let Some(project) = project else { return };
        let new = project.language(self.path.as_deref(), &self.text);
        if !self.adapted.as_deref().is_some_and(|old| project.is_same(old, &*new)) {
            (self.adapted, self.document, self.is_unpublished) = (Some(new), None, true);
        }
    }

    /// Brings the parse up to date, unless `interruption` is set first.
    pub fn view<'a>(
        &'a mut self,
        uri: &'a str,
        client: &'a Client,
        interruption: &'a AtomicBool,
    ) -> Option<View<'a>> {
        self.adapt();
        if let (Some(old), Some(Unchanged { head, tail })) = (&mut self.document, self.unchanged) {
            let offset = |offset: usize| TextSize::new(offset as u32);
            let edit = Edit {
                range: TextRange::new(offset(head), offset(old.text().len() - tail)),
                text: self.text[head..self.text.len() - tail].to_owned(),
            };
            old.apply(edit, interruption)?;
        }
        self.unchanged = None;
        let language = self.language;
        let adapted = self.adapted.as_deref().unwrap_or(language.language());
        let document = self.document.get_or_insert_with(|| adapted.open(&self.text, &self.options));
        Some(View {
            uri,
            version: self.version,
            language,
            path: self.path.as_deref(),
            table: language.table(),
            document: &**document,
            positions: &self.positions,
            colors: &self.colors,
            client,
            interruption,
        })
    }
}

/// The part of `old` that differs from `new`, and what stands there in `new`.
fn difference(old: &str, new: &str) -> (Range<usize>, String) {
    let head = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
    let head = old.floor_char_boundary(head);
    let from_ends = old[head..].bytes().rev().zip(new[head..].bytes().rev());
    let end = old.ceil_char_boundary(old.len() - from_ends.take_while(|(a, b)| a == b).count());
    (head..end, new[head..new.len() - (old.len() - end)].to_owned())
}
