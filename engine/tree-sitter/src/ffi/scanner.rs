//! Calling the scanner that a grammar's author has written by hand.

use std::cell::RefCell;
use std::ffi::{c_char, c_uint, c_void};
use std::sync::Arc;

use super::cursor::Callbacks;
use super::tables::Array;
use super::{Compiled, LexMode, Scan};

/// The most that a scanner may save.
const LARGEST_STATE: usize = 1024;

#[repr(C)]
pub(super) struct ExternalScanner {
    valid_tokens: Array<bool>,
    symbols: Array<u16>,
    create: Option<unsafe extern "C" fn() -> *mut c_void>,
    destroy: Option<unsafe extern "C" fn(*mut c_void)>,
    scan: Option<unsafe extern "C" fn(*mut c_void, *mut Callbacks, *const bool) -> bool>,
    save: Option<unsafe extern "C" fn(*mut c_void, *mut c_char) -> c_uint>,
    restore: Option<unsafe extern "C" fn(*mut c_void, *const c_char, c_uint)>,
}

/// What a scanner has saved after its last token.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ScannerState(Option<Arc<[u8]>>);

impl ScannerState {
    fn bytes(&self) -> &[u8] {
        self.0.as_deref().unwrap_or_default()
    }
}

/// A scanner's own memory. It is restored before each call, so all paths of a thread can share it.
struct Instance {
    scanner: &'static ExternalScanner,
    memory: *mut c_void,
    /// The length of the state that it was last given, or has saved since.
    held: usize,
    /// Some scanners save a few bytes more than they may.
    buffer: Box<[u8; 4 * LARGEST_STATE]>,
}

thread_local! {
    static INSTANCES: RefCell<Vec<Instance>> = const { RefCell::new(Vec::new()) };
}

impl Instance {
    fn new(scanner: &'static ExternalScanner) -> Instance {
        // SAFETY: It takes nothing, and its result is only passed back to the same scanner.
        let memory = scanner.create.map_or(std::ptr::null_mut(), |create| unsafe { create() });
        Instance { scanner, memory, held: 0, buffer: Box::new([0; _]) }
    }

    /// The index of the token that it finds, and its state after that.
    fn run(
        &mut self,
        (scan, offset): (&mut Scan<'_>, usize),
        valid: &[bool],
        state: &[u8],
    ) -> Option<(u16, &[u8])> {
        let (find, save, restore) = (self.scanner.scan?, self.scanner.save?, self.scanner.restore?);
        // Restoring a shorter state may leave a part of the longer one, so the result would depend
        // on the paths that were tried before.
        if state.len() < self.held {
            *self = Instance::new(self.scanner);
        }
        self.held = state.len();
        let bytes = if state.is_empty() { std::ptr::null() } else { state.as_ptr().cast() };
        // SAFETY: The memory is this scanner's, the state is one that it has saved, `valid` has an
        // entry for each of its tokens, and the buffer has the room that it may use.
        unsafe {
            restore(self.memory, bytes, state.len() as c_uint);
            let index = scan.attempt(offset, |it| find(self.memory, it, valid.as_ptr()))?;
            let len = save(self.memory, self.buffer.as_mut_ptr().cast()) as usize;
            self.held = len;
            Some((index, self.buffer[..LARGEST_STATE].get(..len)?))
        }
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        if let Some(destroy) = self.scanner.destroy {
            // SAFETY: The memory came from this scanner, and is not used again.
            unsafe { destroy(self.memory) }
        }
    }
}

impl Scan<'_> {
    /// The symbol that the scanner finds at `offset`, and its new state if that is another.
    pub(crate) fn lex_external(
        &mut self,
        grammar: Compiled,
        mode: LexMode,
        (offset, state): (usize, &ScannerState),
    ) -> Option<(u16, Option<ScannerState>)> {
        let (scanner, count) = (&grammar.raw.scanner, grammar.raw.external_token_count as usize);
        let valid = scanner.valid_tokens.part(usize::from(mode.external) * count, count);
        valid.first()?;
        INSTANCES.with_borrow_mut(|instances| {
            let instance = match instances.iter().position(|it| std::ptr::eq(it.scanner, scanner)) {
                Some(known) => &mut instances[known],
                None => instances.push_mut(Instance::new(scanner)),
            };
            let (index, saved) = instance.run((self, offset), valid, state.bytes())?;
            let symbol = *scanner.symbols.part(0, count).get(usize::from(index))?;
            let new = || ScannerState((!saved.is_empty()).then(|| saved.into()));
            (symbol < grammar.token_count()).then(|| (symbol, (saved != state.bytes()).then(new)))
        })
    }
}
