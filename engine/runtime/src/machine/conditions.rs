//! The conditions on a production's symbols, which are tested as the parse reduces it: that the
//! target has a dialect, that the rules in progress have a context on or off, and that a name is
//! repeated.

use std::ops::Range;

use super::{Frame, Machine};
use crate::language::Language;
use crate::raw::{Condition, Flags, LexerData, Need};
use crate::table::plan::Marks;
use crate::text::text_range;
use crate::{Diagnostic, DiagnosticKind, ProductionId, Related};

/// A context that is switched further down the stack than this counts as not switched.
const DEEPEST_SWITCH: usize = 512;
/// A condition's pattern sees this many bytes, so that nested symbols take linear time.
const LONGEST_MATCH: usize = 4096;
/// The first match in a symbol is looked for at so many places.
const LATEST_MATCH: usize = 64;

/// What the rules in progress say about one context.
#[derive(Clone, Copy)]
pub(super) struct Context {
    /// `None` if no rule has switched it.
    pub(super) is_on: Option<bool>,
    /// A rule that the parser is not yet sure of would switch it.
    is_provisional: bool,
}

/// The breaches of a pass, in the order in which they were found.
#[derive(Clone, Default)]
pub(super) struct Breaches {
    /// Each with the number of the token that was being taken, so that going back undoes it.
    log: Vec<(u32, Entry)>,
    has_provisional: bool,
}

#[derive(Clone)]
enum Entry {
    Breach(Breach),
    /// A finished symbol has these contexts on and off, which may excuse provisional breaches in it.
    Switch {
        start: u32,
        on: Flags,
        off: Flags,
    },
}

#[derive(Clone)]
struct Breach {
    condition: u16,
    range: Range<u32>,
    /// The symbol that this one should have repeated.
    model: Option<Range<u32>>,
    is_provisional: bool,
}

/// The symbols of a production that is being reduced.
#[derive(Clone, Copy)]
struct Symbols {
    last: Frame,
    len: usize,
    /// The offset at which they end.
    end: u32,
}

impl Breaches {
    /// Forgets what was found from the token with this number on.
    #[inline]
    pub(super) fn rewind(&mut self, number: u32) {
        while self.log.pop_if(|last| last.0 >= number).is_some() {}
    }
}

impl<L: Language> Machine<'_, L> {
    /// The context of whatever is read next above `top`.
    pub(super) fn context(&self, top: Frame, flag: Flags) -> Context {
        let (switches, mut is_provisional) = (self.table.switches(), false);
        let mut frames = self.state.stacks.down(top).take(DEEPEST_SWITCH);
        let mut next = frames.next();
        while let Some(frame) = next {
            let switches = switches[usize::from(frame.state.0)];
            if (switches.on | switches.off) & flag != 0 {
                return Context { is_on: Some(switches.on & flag != 0), is_provisional };
            }
            is_provisional |= switches.undecided & flag != 0;
            // The frames in between are finished symbols of the same production.
            next = frames.nth(usize::from(switches.depth) - 1);
        }
        Context { is_on: None, is_provisional }
    }

    #[inline(always)]
    pub(super) fn due_marks(&self) -> Marks {
        Marks::due(self.options.target.is_some(), self.state.window.breaches.has_provisional)
    }

    /// Tests a production whose `last` frame is on top, and whose symbols end before the token
    /// numbered `end`.
    pub(super) fn test_conditions(&mut self, production: ProductionId, last: Frame, end: u32) {
        let (data, end) = (self.data, self.end_of_tokens(end));
        let len = data.productions[usize::from(production.0)].symbols.len();
        let symbols = Symbols { last, len, end };
        for mark in data.conditions.marks_of(production) {
            for &condition in &mark.conditions {
                if let Some(breach) = self.breach(condition, symbols, mark.item.dot) {
                    self.state.window.breaches.has_provisional |= breach.is_provisional;
                    self.log_condition(Entry::Breach(breach));
                }
            }
            if mark.on | mark.off != 0 && self.state.window.breaches.has_provisional {
                let start = self.symbol_range(symbols, mark.item.dot).start;
                self.log_condition(Entry::Switch { start, on: mark.on, off: mark.off });
            }
        }
    }

    /// How the `nth` symbol breaks a condition, if it does.
    fn breach(&mut self, id: u16, symbols: Symbols, nth: u16) -> Option<Breach> {
        let conditions = &self.data.conditions;
        let Condition { need, flag, ref pattern, .. } = conditions.all[usize::from(id)];
        let (may_break, is_provisional) = match need {
            Need::Dialect => {
                (conditions.lacking(self.options.target.as_ref()?)? & flag != 0, false)
            }
            Need::Inside | Need::Outside => {
                let under = self.state.stacks.down(symbols.last).nth(symbols.len)?;
                let context = self.context(under, flag);
                (context.is_on == Some(need == Need::Outside), context.is_provisional)
            }
            Need::Same => (true, false),
        };
        let range = may_break.then(|| self.symbol_range(symbols, nth))?;
        let model = (need == Need::Same).then(|| self.symbol_range(symbols, 0));
        // A reparse must not start or end between the text that decides and the step that does.
        let settled = if is_provisional { u32::MAX } else { symbols.end };
        self.input_mut().looked_back(model.as_ref().unwrap_or(&range).start, settled);
        let is_broken = match (pattern, &model) {
            (None, _) => true,
            (Some(pattern), None) => pattern.longest(self.start_of(&range)) > 0,
            (Some(pattern), Some(model)) => {
                first_match(pattern, self.start_of(&range))
                    != first_match(pattern, self.start_of(model))
            }
        };
        is_broken.then_some(Breach { condition: id, range, model, is_provisional })
    }

    /// As much of a symbol's text as a pattern sees.
    fn start_of(&self, symbol: &Range<u32>) -> &str {
        let (start, end) = (symbol.start as usize, symbol.end as usize);
        self.text
            .get(start..self.text.floor_char_boundary(end.min(start + LONGEST_MATCH)))
            .unwrap_or_default()
    }

    fn log_condition(&mut self, entry: Entry) {
        let number = self.number(self.position());
        self.state.window.breaches.log.push((number, entry));
    }

    fn symbol_range(&self, Symbols { last, len, end }: Symbols, nth: u16) -> Range<u32> {
        let offset =
            |back: usize| self.state.stacks.down(last).nth(back).map_or(0, |it| it.offset());
        let after = len - 1 - usize::from(nth);
        let (start, end) = (offset(after), after.checked_sub(1).map_or(end, offset).min(end));
        let text = self.text.get(start as usize..end as usize).unwrap_or_default();
        start..start + text.trim_end().len() as u32
    }

    /// The offset at which the tokens before the one numbered `end` end.
    fn end_of_tokens(&self, end: u32) -> u32 {
        let at = (end - 1 - self.state.window.base) as usize;
        let own = self.own_token_end.filter(|_| at == self.position());
        own.unwrap_or_else(|| self.token(at).end)
    }

    /// Adds the breaches so far to the errors. They stay apart until then, so that they cannot
    /// sway a repair.
    pub(crate) fn report_breaches(&mut self) {
        let conditions = &self.data.conditions.all;
        let (mut kept, mut open) = (Vec::new(), Vec::<Breach>::new());
        for (_, entry) in std::mem::take(&mut self.state.window.breaches.log) {
            match entry {
                Entry::Breach(breach) if breach.is_provisional => open.push(breach),
                Entry::Breach(breach) => kept.push(breach),
                Entry::Switch { start, on, off } => {
                    let inside = open.iter().rev().take(DEEPEST_SWITCH);
                    let count = inside.take_while(|it| it.range.start >= start).count();
                    let is_excused = |it: &mut Breach| {
                        let condition = &conditions[usize::from(it.condition)];
                        condition.flag & if condition.need == Need::Inside { on } else { off } != 0
                    };
                    open.extract_if(open.len() - count.., is_excused).for_each(drop);
                }
            }
        }
        kept.append(&mut open);
        kept.sort_by_key(|it| (it.range.start, it.range.end, it.condition));
        // A token with several readings can make the same reduction for each.
        kept.dedup_by_key(|it| (it.range.clone(), it.condition));
        let errors = kept.into_iter().map(|Breach { condition, range, model, .. }| {
            let condition = &conditions[usize::from(condition)];
            let kind = match condition.need {
                Need::Dialect => DiagnosticKind::Dialect,
                Need::Inside | Need::Outside | Need::Same => DiagnosticKind::Context,
            };
            let bytes = |range: Range<u32>| text_range(range.start as usize..range.end as usize);
            let related = model
                .map(|it| Related { range: bytes(it), message: "it should match this".to_owned() });
            Diagnostic { related, ..Diagnostic::new(kind, bytes(range), condition.message.clone()) }
        });
        self.diagnostics().extend(errors);
    }
}

fn first_match<'t>(pattern: &LexerData, text: &'t str) -> Option<&'t str> {
    let mut rests = text.char_indices().take(LATEST_MATCH).map(|(at, _)| &text[at..]);
    rests.find_map(|rest| Some(&rest[..pattern.longest(rest)]).filter(|it| !it.is_empty()))
}
