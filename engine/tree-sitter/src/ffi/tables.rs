//! The layout of a compiled grammar, and reading its arrays.

use std::ffi::{CStr, c_char};

use tree_sitter_language::LanguageFn;

use super::cursor::LexFn;
use super::scanner::ExternalScanner;
use crate::error::{LoadError, ensure};

/// A constant array of the grammar. Its length follows from the counts and the other arrays.
#[repr(transparent)]
pub(super) struct Array<T>(*const T);

// SAFETY: Nothing writes to the array, or to the strings that it may point to.
unsafe impl<T> Sync for Array<T> {}

impl<T> Array<T> {
    /// A grammar leaves out the arrays that it does not need, which then read as empty.
    pub(super) fn part(&self, start: usize, len: usize) -> &'static [T] {
        if self.0.is_null() {
            return &[];
        }
        // SAFETY: Callers in this module pass only counts and indices that the generator has
        // written for this array, and the grammar stays loaded.
        unsafe { std::slice::from_raw_parts(self.0.add(start), len) }
    }
}

impl Array<*const c_char> {
    fn strings(&self, start: usize, len: usize) -> Vec<String> {
        // SAFETY: An entry that is not null is a string literal of C.
        let read = |it: &*const c_char| (!it.is_null()).then(|| unsafe { CStr::from_ptr(*it) });
        let strings = self.part(start, len).iter().map(read);
        strings.map(|it| it.unwrap_or_default().to_string_lossy().into_owned()).collect()
    }
}

#[repr(C)]
#[derive(Clone, Copy)]
pub(crate) struct Metadata {
    pub(crate) is_visible: bool,
    pub(crate) is_named: bool,
    pub(crate) is_supertype: bool,
}

#[repr(C)]
pub(crate) struct FieldEntry {
    pub(crate) field: u16,
    pub(crate) position: u8,
    /// The field is one of a hidden child, which has its own entry for it.
    pub(crate) is_inherited: bool,
}

/// `TSLanguage`, as far as both versions have it.
#[repr(C)]
pub(super) struct Abi14 {
    version: u32,
    symbol_count: u32,
    alias_count: u32,
    token_count: u32,
    pub(super) external_token_count: u32,
    state_count: u32,
    large_state_count: u32,
    production_count: u32,
    field_count: u32,
    longest_production: u16,
    large_rows: Array<u16>,
    small_rows: Array<u16>,
    small_row_starts: Array<u32>,
    actions: Array<[u16; 4]>,
    symbol_names: Array<*const c_char>,
    field_names: Array<*const c_char>,
    field_slices: Array<[u16; 2]>,
    field_entries: Array<FieldEntry>,
    metadata: Array<Metadata>,
    public_symbols: Array<u16>,
    alias_map: Array<u16>,
    alias_sequences: Array<u16>,
    lex_modes: Array<u16>,
    pub(super) lex: Option<LexFn>,
    pub(super) lex_keyword: Option<LexFn>,
    word: u16,
    pub(super) scanner: ExternalScanner,
    primary_states: Array<u16>,
}

#[repr(C)]
struct Abi15 {
    common: Abi14,
    name: Array<c_char>,
    reserved_words: Array<u16>,
    most_reserved_words: u16,
}

/// How to lex in a state of the parser.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct LexMode {
    pub(crate) internal: u16,
    /// The set of tokens that the scanner may give. With 0 it is not called.
    pub(crate) external: u16,
    reserved: u16,
}

impl LexMode {
    pub(crate) fn without_scanner(self) -> LexMode {
        LexMode { external: 0, ..self }
    }

    /// Nothing is lexed at the end of a rule that may stand anywhere.
    pub(crate) fn ends_extra(self) -> bool {
        self.internal == u16::MAX
    }
}

#[derive(Clone, Copy)]
pub(crate) enum CompiledAction {
    Shift(u16),
    /// The token is an extra, and leaves the state as it is.
    Skip,
    Reduce {
        symbol: u16,
        length: u8,
        score: i16,
        production: u16,
    },
    Accept,
}

/// A grammar as tree-sitter's generator has compiled it.
#[derive(Clone, Copy)]
pub(crate) struct Compiled {
    pub(super) raw: &'static Abi14,
    newer: Option<&'static Abi15>,
}

impl Compiled {
    pub(crate) fn new(language: LanguageFn) -> Result<Compiled, LoadError> {
        // SAFETY: Whoever made the `LanguageFn` has promised that it is a grammar's.
        unsafe { Compiled::at(language.into_raw()()) }
    }

    /// # Safety
    ///
    /// The pointer is null, or that of a grammar of any version which stays loaded.
    pub(super) unsafe fn at(pointer: *const ()) -> Result<Compiled, LoadError> {
        ensure(!pointer.is_null(), "tables")?;
        // SAFETY: Every version starts with its number, which tells the layout of the rest.
        let compiled = unsafe {
            match *pointer.cast::<u32>() {
                14 => Compiled { raw: &*pointer.cast(), newer: None },
                15 => Compiled { raw: &*pointer.cast(), newer: Some(&*pointer.cast()) },
                other => return Err(LoadError::Version(other)),
            }
        };
        let raw = compiled.raw;
        let symbols = u64::from(raw.symbol_count) + u64::from(raw.alias_count);
        ensure((1..raw.symbol_count).contains(&raw.token_count) && symbols < 1 << 14, "symbols")?;
        ensure((2..=u16::MAX.into()).contains(&raw.state_count), "states")?;
        let arrays = [raw.large_rows.0, raw.lex_modes.0, raw.actions.0.cast()];
        let names = [raw.symbol_names.0.cast(), raw.metadata.0.cast()];
        ensure(!arrays.iter().chain(&names).any(|it| it.is_null()) && raw.lex.is_some(), "tables")?;
        Ok(compiled)
    }

    /// Tells it from every other grammar, since none is unloaded.
    pub(crate) fn address(self) -> usize {
        std::ptr::from_ref(self.raw).addr()
    }

    /// The symbols below this one are tokens, and the first of them is the end of the text.
    pub(crate) fn token_count(self) -> u16 {
        self.raw.token_count as u16
    }

    /// Those from here on are only aliases.
    pub(crate) fn symbol_count(self) -> u16 {
        self.raw.symbol_count as u16
    }

    /// State 0 is that of tree-sitter's own recovery, and the parse starts in state 1.
    pub(crate) fn state_count(self) -> u16 {
        self.raw.state_count as u16
    }

    /// Productions with the same fields and aliases share a number.
    pub(crate) fn production_count(self) -> u16 {
        self.raw.production_count as u16
    }

    /// The token whose text may be a keyword, or 0.
    pub(crate) fn word(self) -> u16 {
        self.raw.word
    }

    pub(crate) fn metadata(self) -> &'static [Metadata] {
        self.raw.metadata.part(0, (self.raw.symbol_count + self.raw.alias_count) as usize)
    }

    pub(crate) fn symbol_names(self) -> Vec<String> {
        self.raw.symbol_names.strings(0, self.metadata().len())
    }

    /// The first is that of field 1.
    pub(crate) fn field_names(self) -> Vec<String> {
        self.raw.field_names.strings(1, self.raw.field_count as usize)
    }

    pub(crate) fn fields(self, production: u16) -> &'static [FieldEntry] {
        let count = usize::from(u32::from(production) < self.raw.production_count);
        match self.raw.field_slices.part(usize::from(production) * count, count) {
            &[[start, len]] => self.raw.field_entries.part(start.into(), len.into()),
            _ => &[],
        }
    }

    /// For each position, its alias or 0.
    pub(crate) fn aliases(self, production: u16) -> &'static [u16] {
        let width = usize::from(self.raw.longest_production);
        match (1..self.raw.production_count).contains(&production.into()) {
            true => self.raw.alias_sequences.part(usize::from(production) * width, width),
            false => &[],
        }
    }

    pub(crate) fn lex_modes(self) -> Vec<LexMode> {
        let width = if self.newer.is_some() { 3 } else { 2 };
        let modes = self.raw.lex_modes.part(0, width * usize::from(self.state_count()));
        let mode = |it: &[u16]| LexMode {
            internal: it[0],
            external: it[1],
            reserved: it.get(2).copied().unwrap_or(0),
        };
        modes.chunks(width).map(mode).collect()
    }

    /// Whether the keyword is one even where it does not fit.
    pub(crate) fn is_reserved(self, mode: LexMode, keyword: u16) -> bool {
        self.newer.filter(|_| mode.reserved != 0).is_some_and(|it| {
            let width = usize::from(it.most_reserved_words);
            it.reserved_words.part(usize::from(mode.reserved) * width, width).contains(&keyword)
        })
    }

    /// Visits each symbol that a state has a cell for. A token's cell is an index of actions, and a
    /// rule's is a state.
    pub(crate) fn visit_row(self, state: u16, mut visit: impl FnMut(u16, u16)) {
        let (raw, width) = (self.raw, usize::from(self.symbol_count()));
        let Some(small) = u32::from(state).checked_sub(raw.large_state_count) else {
            let cells = (0..).zip(raw.large_rows.part(usize::from(state) * width, width));
            return cells.filter(|it| *it.1 != 0).for_each(|(symbol, &cell)| visit(symbol, cell));
        };
        let &[start] = raw.small_row_starts.part(small as usize, 1) else { return };
        let mut at = start as usize + 1;
        for _ in 0..raw.small_rows.part(at - 1, 1).first().copied().unwrap_or(0) {
            let &[cell, count] = raw.small_rows.part(at, 2) else { return };
            raw.small_rows.part(at + 2, count.into()).iter().for_each(|&it| visit(it, cell));
            at += 2 + usize::from(count);
        }
    }

    /// The actions for a token's cell from [`Compiled::visit_row`].
    pub(crate) fn actions(self, cell: u16) -> impl Iterator<Item = CompiledAction> {
        let [count, _] = self.raw.actions.part(cell.into(), 1)[0][0].to_ne_bytes();
        let entries = self.raw.actions.part(usize::from(cell) + 1, count.into()).iter();
        entries.filter_map(|&[head, target, flags, production]| {
            match (head.to_ne_bytes(), flags.to_ne_bytes()) {
                ([0, _], [0, 0]) => Some(CompiledAction::Shift(target)),
                ([0, _], [1, _]) => Some(CompiledAction::Skip),
                ([1, length], _) => {
                    let score = flags.cast_signed();
                    Some(CompiledAction::Reduce { symbol: target, length, score, production })
                }
                ([2, _], _) => Some(CompiledAction::Accept),
                // A repetition's shift is never taken, and recovery is ours.
                _ => None,
            }
        })
    }
}
