//! Macro replacement as in ISO C (6.10.3), with GNU's `, ## __VA_ARGS__` and C23's `__VA_OPT__`.
//!
//! This file finds the macros and their arguments, and rescans the results. What the parser cannot
//! see is left out: the string that `#` makes is always empty.

mod substitution;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::macros::{Macro, Parts};
use crate::SyntaxKind as K;
use crate::lexer::outside;

/// The work that all the expansions of one use may take, in tokens that are made or read again.
pub(super) const MOST_WORK: usize = 20_000;
/// Each token of the use itself allows so much more, so that arguments may be of any length.
const WORK_PER_TOKEN: usize = 16;
/// Reading so many bytes of a definition is as much work as making a token.
const BYTES_PER_TOKEN: usize = 16;
/// Macros in each other's arguments are expanded by recursion, so their depth needs a limit too.
const DEEPEST_ARGUMENT: usize = 128;

#[derive(Clone)]
pub(super) struct MacroToken {
    pub(super) kind: K,
    pub(super) text: Rc<str>,
    /// It is in the file, among the arguments of the macro.
    pub(super) is_written: bool,
    /// It was met inside its own macro's expansion, and so is never replaced (6.10.3.4).
    is_painted: bool,
}

/// The file round the use of a macro.
pub(super) trait SurroundingFile {
    /// The macro's name is token 0.
    fn token(&mut self, at: usize) -> Option<MacroToken>;
    /// The definition to use for a macro that another's expansion names.
    fn definition(&mut self, name: &str) -> Option<Macro>;
}

/// The work is over its budget.
pub(super) struct TooMuchWork;

pub(super) struct MacroExpander<'a> {
    file: &'a mut dyn SurroundingFile,
    budget: &'a mut usize,
    /// How many of the file's tokens have been replaced.
    taken: usize,
    /// The macros whose expansions are being rescanned.
    active: FxHashSet<Rc<str>>,
    /// How many arguments are being expanded inside each other. Those cannot take from the file.
    depth: usize,
}

/// What is left to rescan, with the next item last.
type Pending = Vec<RescanItem>;

enum RescanItem {
    Token(MacroToken),
    /// The end of this macro's expansion.
    End(Rc<str>),
}

/// What the file's first token stands for by a definition, and how many tokens that replaces. `None`
/// if the arguments do not fit.
pub(super) fn expand(
    file: &mut dyn SurroundingFile,
    definition: &Macro,
    budget: &mut usize,
) -> Result<Option<(Vec<MacroToken>, usize)>, TooMuchWork> {
    let Some(name) = file.token(0) else { return Ok(None) };
    let mut expander = MacroExpander { file, budget, taken: 1, active: <_>::default(), depth: 0 };
    let mut pending = Pending::new();
    if !expander.replace(&name, definition, &mut pending)? {
        return Ok(None);
    }
    Ok(Some((expander.rescan(pending)?, expander.taken)))
}

impl MacroExpander<'_> {
    fn rescan(&mut self, mut pending: Pending) -> Result<Vec<MacroToken>, TooMuchWork> {
        let mut done = Vec::new();
        while let Some(token) = self.next(&mut pending) {
            let may_be_macro = token.kind == K::Ident && !token.is_painted;
            match may_be_macro.then(|| self.file.definition(&token.text)).flatten() {
                Some(definition) if self.replace(&token, &definition, &mut pending)? => {}
                _ => done.push(token),
            }
        }
        Ok(done)
    }

    fn next(&mut self, pending: &mut Pending) -> Option<MacroToken> {
        loop {
            match pending.pop()? {
                RescanItem::Token(mut token) => {
                    token.is_painted |= token.kind == K::Ident && self.active.contains(&token.text);
                    return Some(token);
                }
                RescanItem::End(name) => self.active.remove(&name),
            };
        }
    }

    /// Puts a macro's body in the place of its arguments. If those do not fit, nothing changes.
    fn replace(
        &mut self,
        name: &MacroToken,
        definition: &Macro,
        pending: &mut Pending,
    ) -> Result<bool, TooMuchWork> {
        let mut arguments = Vec::new();
        if definition.has_parameters() && self.peek(pending).next() != Some(K::LParen) {
            return Ok(false);
        }
        self.spend(1 + definition.text().len() / BYTES_PER_TOKEN)?;
        let parts = definition.parts();
        if parts.parameters.is_some() {
            let Some(lengths) = self.argument_lengths(&parts, pending)? else { return Ok(false) };
            self.take(pending);
            for len in lengths {
                arguments.push((0..len).filter_map(|_| self.take(pending)).collect());
                self.take(pending);
            }
        }
        let body = self.substitute(&parts, arguments)?;
        self.active.insert(name.text.clone());
        pending.push(RescanItem::End(name.text.clone()));
        pending.extend(body.into_iter().rev().map(RescanItem::Token));
        Ok(true)
    }

    /// The kinds of the tokens that `take` would give.
    fn peek<'s>(&'s mut self, pending: &'s Pending) -> impl Iterator<Item = K> + 's {
        let kinds = pending.iter().rev().filter_map(|item| match item {
            RescanItem::Token(token) => Some(token.kind),
            RescanItem::End(_) => None,
        });
        let (file, unread) =
            (&mut *self.file, self.taken..if self.depth == 0 { usize::MAX } else { 0 });
        kinds.chain(unread.map_while(move |at| Some(file.token(at)?.kind)))
    }

    /// The next token of a call, which may go on in the file.
    fn take(&mut self, pending: &mut Pending) -> Option<MacroToken> {
        self.next(pending).or_else(|| {
            self.taken += 1;
            *self.budget += WORK_PER_TOKEN;
            self.file.token(self.taken - 1)
        })
    }

    /// How many tokens each argument has, if the call is closed and has the right number of them.
    fn argument_lengths(
        &mut self,
        parts: &Parts<'_>,
        pending: &Pending,
    ) -> Result<Option<Vec<usize>>, TooMuchWork> {
        let count = parts.count();
        let (mut lengths, mut len, mut depth, mut is_closed) = (Vec::new(), 0, 0usize, false);
        for kind in self.peek(pending).skip(1) {
            let is_rest = parts.is_variadic && lengths.len() + 1 >= count;
            is_closed = depth == 0 && kind == K::RParen;
            if is_closed {
                break;
            } else if depth == 0 && kind == K::Comma && !is_rest {
                lengths.push(std::mem::take(&mut len));
            } else {
                depth = depth + usize::from(kind == K::LParen) - usize::from(kind == K::RParen);
                len += 1;
            }
        }
        lengths.push(len);
        let fits = lengths.len() == count
            || (count == 0 && lengths == [0])
            || (parts.is_variadic && lengths.len() + 1 == count);
        if is_closed && fits {
            return Ok(Some(lengths));
        }
        self.spend(lengths.len() + lengths.iter().sum::<usize>())?;
        Ok(None)
    }

    /// An argument with its macros replaced, as if it were all the rest of the file (6.10.3.1).
    fn expanded(&mut self, argument: &[MacroToken]) -> Result<Vec<MacroToken>, TooMuchWork> {
        self.spend(argument.len())?;
        if self.depth == DEEPEST_ARGUMENT {
            return Err(TooMuchWork);
        }
        self.depth += 1;
        let expanded = self.rescan(argument.iter().rev().cloned().map(RescanItem::Token).collect());
        self.depth -= 1;
        expanded
    }

    fn spend(&mut self, work: usize) -> Result<(), TooMuchWork> {
        *self.budget = self.budget.checked_sub(work).ok_or(TooMuchWork)?;
        Ok(())
    }
}

impl MacroToken {
    pub(super) fn new(kind: K, text: &str) -> MacroToken {
        MacroToken { kind, text: text.into(), is_written: false, is_painted: false }
    }

    pub(super) fn written(kind: K, text: &str) -> MacroToken {
        MacroToken { is_written: true, ..MacroToken::new(kind, text) }
    }
}

pub(super) fn tokens_of(text: &str) -> Vec<MacroToken> {
    outside::tokens(text).map(|it| MacroToken::new(it.kind, &it.text)).collect()
}
