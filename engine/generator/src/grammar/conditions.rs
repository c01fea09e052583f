//! Dialects, targets, contexts and the signs of other languages.

use lrmend::ProductionId;
use lrmend::raw::{Condition, Flags, Item, Need, Sign, Symbol, SymbolMark, TableData, Target};
use rustc_hash::FxHashMap;

use super::Lowered;
use super::scope::{Declared, over_limit};
use crate::error::{GrammarError, printable};
use crate::ids::{Id, with_ids};
use crate::limits;
use crate::notation::ast::{Alternative, Atom, ConditionDecl, GrammarFile, Name, Switch};

/// What is written before one symbol of a production.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct PartMarks {
    /// Indices into the table's conditions.
    pub conditions: Vec<u16>,
    pub on: Flags,
    pub off: Flags,
}

impl PartMarks {
    /// Adds switches that are written further out, and so yield to those that are here.
    pub fn switch(&mut self, file: &GrammarFile, switches: &[Switch]) {
        for Switch { name, is_on } in switches {
            let flag = flag_of(&file.contexts, name).unwrap_or(0) & !(self.on | self.off);
            *(if *is_on { &mut self.on } else { &mut self.off }) |= flag;
        }
    }
}

fn flag_of(declared: &[Name], name: &Name) -> Option<Flags> {
    declared.iter().position(|it| it.text == name.text).map(|bit| 1 << bit)
}

/// The dialects without which an alternative does not exist. A pattern concerns only some of its texts.
pub(super) fn dialects_of(file: &GrammarFile, alternative: &Alternative) -> Flags {
    let whole = alternative.conditions.iter().filter(|it| it.pattern.is_none());
    whole.filter_map(|it| flag_of(&file.dialects, &it.name)).fold(0, |all, flag| all | flag)
}

pub(super) fn require_context(file: &GrammarFile, name: &Name, scope: &mut Declared<'_>) -> Flags {
    require(&file.contexts, "context", name, scope)
}

fn require(declared: &[Name], what: &str, name: &Name, scope: &mut Declared<'_>) -> Flags {
    flag_of(declared, name).unwrap_or_else(|| {
        let Name { text, range } = name;
        let error = GrammarError::new(*range, format!("`{text}` is not a {what}"));
        scope.errors.push(error.with_help(format!("declare it with `{what} {text};`")));
        0
    })
}

/// Returns the dialects that the grammar itself leaves out.
pub(super) fn declare(file: &GrammarFile, scope: &mut Declared<'_>, data: &mut TableData) -> Flags {
    let versioned = declare_targets(file, scope, data);
    let mut ids = FxHashMap::default();
    for alternative in file.rules.iter().flat_map(|rule| rule.all_alternatives()) {
        for switch in alternative.terms.iter().flat_map(|term| &term.switches) {
            require_context(file, &switch.name, scope);
        }
        for decl in &alternative.conditions {
            let Some((need, flag)) = need_of(file, decl, scope) else { continue };
            if need == Need::Dialect && flag & versioned == 0 {
                continue;
            }
            if alternative.terms.is_empty() {
                scope.error(
                    decl.name.range,
                    "an empty alternative has no text for this condition to point at",
                );
            }
            let key = (need, flag, &decl.message, decl.pattern.as_ref().map(|it| &it.text));
            let all = &mut data.conditions.all;
            let id = *ids.entry(key).or_insert(all.len());
            if id == limits::CONDITIONS {
                scope.errors.push(over_limit(decl.name.range, "conditions", limits::CONDITIONS));
                return 0;
            } else if id == all.len() {
                let pattern = decl.pattern.as_ref().and_then(|it| scope.test_pattern(it));
                all.push(Condition { need, flag, message: message(decl, need), pattern });
            }
            scope.conditions.insert(decl.name.range, id as u16);
        }
    }
    for sign in &file.signs {
        let (message, is_decisive) = (printable(&sign.message), sign.is_decisive);
        data.signs.extend(scope.test_pattern(&sign.pattern).map(|pattern| Sign {
            pattern,
            message,
            is_decisive,
        }));
    }
    file.dialect_choices.iter().fold(0, |off, Switch { name, is_on }| {
        let flag = require(&file.dialects, "dialect", name, scope);
        if *is_on { off & !flag } else { off | flag }
    })
}

/// Returns the dialects that some target has.
fn declare_targets(file: &GrammarFile, scope: &mut Declared<'_>, data: &mut TableData) -> Flags {
    scope.check_distinct(file.targets.iter().map(|target| &target.name));
    let mut dialects: Vec<Flags> = Vec::new();
    for target in &file.targets {
        let flags = target.members.iter().map(|member| match member {
            Atom::Word(name) => require(&file.dialects, "dialect", name, scope),
            Atom::Literal(name) => {
                let mut earlier = file.targets.iter().zip(&dialects);
                let found = earlier.find(|(it, _)| it.name.text == name.text).map(|it| *it.1);
                found.unwrap_or_else(|| {
                    scope.error(name.range, format!("{} is not an earlier target", member.text()));
                    0
                })
            }
        });
        let flags = flags.fold(0, |all, flags| all | flags);
        dialects.push(flags);
    }
    let versioned = dialects.iter().fold(0, |all, flags| all | flags);
    let targets = file.targets.iter().zip(dialects);
    data.conditions.targets = targets
        .map(|(it, has)| Target { name: printable(&it.name.text), lacks: versioned & !has })
        .collect();
    versioned
}

fn need_of(
    file: &GrammarFile,
    decl: &ConditionDecl,
    scope: &mut Declared<'_>,
) -> Option<(Need, Flags)> {
    let Name { text, range } = &decl.name;
    if let Some(flag) = flag_of(&file.contexts, &decl.name) {
        return Some((if decl.is_negated { Need::Outside } else { Need::Inside }, flag));
    }
    let flag = flag_of(&file.dialects, &decl.name);
    if flag.is_none() && text == "same" && decl.pattern.is_some() && !decl.is_negated {
        return Some((Need::Same, 0));
    }
    if flag.is_none() {
        let error = GrammarError::new(*range, format!("`{text}` is not a dialect or a context"));
        let help = format!(
            "declare it with `dialect {text};` or `context {text};`; an optional part is `( … )?`"
        );
        scope.errors.push(error.with_help(help));
    } else if decl.is_negated {
        let error = GrammarError::new(*range, "`not` stands only before a context");
        scope.errors.push(error.with_help("give the older syntax a dialect of its own"));
    }
    Some((Need::Dialect, flag?))
}

fn message(decl: &ConditionDecl, need: Need) -> String {
    let name = &decl.name.text;
    match (&decl.message, need) {
        (Some(message), _) => printable(message),
        (None, Need::Dialect) => format!("this needs the dialect `{name}`"),
        (None, Need::Inside) => format!("this may only stand in the context `{name}`"),
        (None, Need::Same) => "this does not match what it ends".to_owned(),
        (None, Need::Outside) => format!("this may not stand in the context `{name}`"),
    }
}

/// Writes the marks of the productions into the table.
pub(super) fn store_marks(grammar: &mut Lowered) -> Vec<GrammarError> {
    // The parser finds a switch by an item of a state's kernel. For the start of the text that is
    // the added production, so it takes over the switches that its rule begins with.
    let mut roots = Vec::new();
    for start in grammar.data.starts.iter().map(|start| start.production) {
        let Symbol::Rule(root) = grammar.production(start).symbols[0] else { continue };
        let own =
            with_ids::<ProductionId, _>(&grammar.data.productions).filter(|it| it.1.rule == root);
        let firsts = own.filter_map(|(id, _)| grammar.source(id).parts.first());
        let (on, off) =
            firsts.fold((0, 0), |(on, off), part| (on | part.marks.on, off | part.marks.off));
        grammar.production_sources[start.index()].parts[0].marks =
            PartMarks { conditions: Vec::new(), on, off: off & !on };
        roots.extend([root, grammar.production(start).rule]);
    }
    let (mut marks, mut errors) = (Vec::new(), Vec::new());
    for (production, source) in with_ids::<ProductionId, _>(&grammar.production_sources) {
        for (part, dot) in
            source.parts.iter().zip(0..).filter(|it| it.0.marks != PartMarks::default())
        {
            let PartMarks { conditions, on, off } = part.marks.clone();
            let is_unseen = dot == 0 && on | off != 0 && matches!(part.symbol, Symbol::Rule(_));
            if is_unseen && !roots.contains(&grammar.production(production).rule) {
                let message = "a context is switched before the parser can know that it is in this alternative";
                let help =
                    "switch it after the alternative's first symbol, or where the rule is used";
                errors.push(GrammarError::new(source.range, message).with_help(help));
            }
            marks.push(SymbolMark { item: Item { production, dot }, conditions, on, off });
        }
    }
    grammar.data.conditions.marks = marks;
    errors
}
