//! Reads the C code of a lex file, as far as needed to know its macros and what its functions call.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::sections::LexFile;
use crate::limits;
use crate::yacc::scanner::{after_comment, after_string};

/// The words that may be read while the macros of one action are expanded.
const EXPANSION_WORK: usize = 10_000;

/// The macros that flex defines and that an action's effect depends on.
const BUILT_IN: [&str; 4] = ["yyterminate() return 0", "YY_BREAK break", "YY_USER_ACTION", "ECHO"];

pub(super) type CodeWord<'t> = Cow<'t, str>;

#[derive(Clone)]
struct ScannerMacro<'t> {
    parameters: Option<Vec<&'t str>>,
    body: Vec<&'t str>,
}

/// Which definition is taken of a macro that has several, as under `#ifdef` and `#else`.
#[derive(Clone, Copy)]
pub(super) enum DefinitionChoice {
    First,
    Last,
}

pub(super) struct Code<'t> {
    /// The first and the last definition of each.
    macros: FxHashMap<&'t str, [ScannerMacro<'t>; 2]>,
    /// For each name, the functions and macros that call it.
    callers: FxHashMap<&'t str, Vec<&'t str>>,
}

impl<'t> Code<'t> {
    /// A macro for which `is_kept` holds is never expanded.
    pub fn read(file: &'t LexFile<'t>, is_kept: impl Fn(&str) -> bool) -> Code<'t> {
        let mut code = Code { macros: FxHashMap::default(), callers: FxHashMap::default() };
        let defined = definitions(&file.prologue).filter_map(named_macro);
        for (name, definition) in defined.filter(|(name, _)| !is_kept(name)) {
            code.add_caller(name, &definition.body);
            let known = code.macros.entry(name);
            known.or_insert_with(|| [definition.clone(), definition.clone()])[1] =
                definition.clone();
        }
        for (name, definition) in BUILT_IN.into_iter().filter_map(named_macro) {
            code.macros.entry(name).or_insert([definition.clone(), definition]);
        }
        code.read_functions(&words(&file.prologue));
        code.read_functions(&words(file.epilogue));
        code
    }

    /// A function is braces at the top level, and is named by the last call-like word before them.
    fn read_functions(&mut self, mut rest: &[&'t str]) {
        let mut name = "";
        while let [word, after @ ..] = rest {
            rest = match (*word, after) {
                ("{", _) => {
                    let (body, after) = enclosed(after);
                    self.add_caller(name, body);
                    after
                }
                (_, ["(", after @ ..]) => {
                    name = word;
                    enclosed(after).1
                }
                _ => after,
            };
        }
    }

    fn add_caller(&mut self, name: &'t str, body: &[&'t str]) {
        calls(body).for_each(|&called| self.callers.entry(called).or_default().push(name));
    }

    /// These names, and all functions and macros that lead to a call of one.
    pub fn reaching(&self, names: &[&'t str]) -> FxHashSet<&'t str> {
        let (mut found, mut pending) = (FxHashSet::default(), names.to_vec());
        while let Some(name) = pending.pop() {
            if found.insert(name) {
                pending.extend(self.callers.get(name).into_iter().flatten());
            }
        }
        found
    }

    /// The words that an action runs, with its macros expanded. `None` if they are too many.
    pub fn expanded(
        &self,
        action: &'t str,
        definition: DefinitionChoice,
    ) -> Option<Vec<CodeWord<'t>>> {
        let action = ["YY_USER_ACTION", ";"].into_iter().chain(words(action)).map(CodeWord::from);
        let action: Vec<_> = action.collect();
        let work = action.len() + EXPANSION_WORK;
        let mut expansion = CodeExpansion { code: self, definition, open: Vec::new(), work };
        expansion.expand(&action, 0)
    }
}

struct CodeExpansion<'e, 't> {
    code: &'e Code<'t>,
    definition: DefinitionChoice,
    /// The macros that are being expanded, which stand for themselves inside.
    open: Vec<&'t str>,
    work: usize,
}

impl<'t> CodeExpansion<'_, 't> {
    fn expand(&mut self, mut rest: &[CodeWord<'t>], depth: usize) -> Option<Vec<CodeWord<'t>>> {
        self.work = self.work.checked_sub(rest.len()).filter(|_| depth <= limits::NESTING)?;
        let mut out = Vec::new();
        while let Some(word) = rest.split_off_first() {
            let known = self.code.macros.get_key_value(&**word);
            let known = known.filter(|(name, _)| !self.open.contains(name));
            let (name, body) = match known.map(|(&name, it)| (name, &it[self.definition as usize]))
            {
                Some((name, it @ ScannerMacro { parameters: None, .. })) => {
                    (name, self.body(it, &[], depth)?)
                }
                Some((name, it)) if rest.first().is_some_and(|next| next == "(") => {
                    let arguments;
                    (arguments, rest) = enclosed(&rest[1..]);
                    (name, self.body(it, arguments, depth)?)
                }
                _ => {
                    out.push(word.clone());
                    continue;
                }
            };
            self.open.push(name);
            out.extend(self.expand(&body, depth + 1)?);
            self.open.pop();
        }
        Some(out)
    }

    /// A macro's body with its arguments put in, and with the words round each `##` joined.
    fn body(
        &mut self,
        definition: &ScannerMacro<'t>,
        arguments: &[CodeWord<'t>],
        depth: usize,
    ) -> Option<Vec<CodeWord<'t>>> {
        let parameters = definition.parameters.as_deref().unwrap_or_default();
        self.work = self.work.checked_sub(parameters.len() + definition.body.len())?;
        let mut nesting = 0;
        let values = arguments.splitn(parameters.len(), |word| {
            nesting += bracket(word);
            nesting == 0 && word == ","
        });
        let values: FxHashMap<_, _> = parameters.iter().zip(values).collect();
        let mut out: Vec<CodeWord<'t>> = Vec::new();
        for (index, word) in definition.body.iter().enumerate().filter(|(_, it)| **it != "#") {
            let (before, after) = (&definition.body[..index], &definition.body[index + 1..]);
            let is_joined = before.ends_with(&["#", "#"]);
            let mut words = match values.get(word) {
                Some(value) if is_joined || after.starts_with(&["#", "#"]) => value.to_vec(),
                Some(_) if before.ends_with(&["#"]) => vec![CodeWord::from("\"\"")],
                Some(value) => self.expand(value, depth + 1)?,
                None => vec![CodeWord::from(*word)],
            };
            self.work = self.work.checked_sub(words.len())?;
            if let Some(last) = out.last_mut().filter(|_| is_joined && !words.is_empty()) {
                last.to_mut().push_str(&words.remove(0));
                self.work = self.work.checked_sub(last.len())?;
            }
            out.extend(words);
        }
        Some(out)
    }
}

/// What follows each `#define`, with the lines that continue it.
fn definitions(code: &str) -> impl Iterator<Item = &str> {
    let mut previous = ' ';
    let lines = code.split(move |it| std::mem::replace(&mut previous, it) != '\\' && it == '\n');
    lines.filter_map(|line| line.trim().strip_prefix('#')?.trim_start().strip_prefix("define"))
}

fn named_macro(definition: &str) -> Option<(&str, ScannerMacro<'_>)> {
    let words = words(definition);
    let (&name, rest) = words.split_first()?;
    if !definition.trim_start().strip_prefix(name)?.starts_with('(') {
        return Some((name, ScannerMacro { parameters: None, body: rest.to_vec() }));
    }
    let (list, body) = enclosed(&rest[1..]);
    let names = list.split(|&word| word == ",").filter_map(|parameter| parameter.first());
    let parameters = names.map(|&it| if it == "." { "__VA_ARGS__" } else { it }).collect();
    Some((name, ScannerMacro { parameters: Some(parameters), body: body.to_vec() }))
}

/// The names, quoted texts and marks of C code.
pub(super) fn words(mut rest: &str) -> Vec<&str> {
    let mut words = Vec::new();
    while let Some(next) = rest.chars().next() {
        let after = match next {
            '"' | '\'' => after_string(next, &rest[1..]),
            '/' if rest[1..].starts_with(['*', '/']) => {
                rest = after_comment(rest).unwrap_or("");
                continue;
            }
            _ if is_in_name(next) => rest.trim_start_matches(is_in_name),
            _ => &rest[next.len_utf8()..],
        };
        if !next.is_whitespace() && next != '\\' {
            words.push(&rest[..rest.len() - after.len()]);
        }
        rest = after;
    }
    words
}

pub(super) fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// By custom, a name in capitals is a macro.
pub(super) fn is_in_capitals(word: &str) -> bool {
    word.starts_with(|it: char| it.is_ascii_uppercase()) && !word.contains(char::is_lowercase)
}

/// The names that stand before a `(`, or look like macros.
pub(super) fn calls<W: AsRef<str>>(words: &[W]) -> impl Iterator<Item = &W> {
    let is_called = |&(index, word): &(usize, &W)| {
        let has_arguments = words.get(index + 1).is_some_and(|next| next.as_ref() == "(");
        is_in_capitals(word.as_ref()) || has_arguments && word.as_ref().starts_with(is_in_name)
    };
    words.iter().enumerate().filter(is_called).map(|(_, word)| word)
}

/// Splits what follows an opening bracket at its closer, which is in neither part.
pub(super) fn enclosed<W: AsRef<str>>(words: &[W]) -> (&[W], &[W]) {
    let mut nesting = 1;
    let closer = words.iter().position(|word| {
        nesting += bracket(word.as_ref());
        nesting == 0
    });
    closer.map_or((words, &[]), |at| (&words[..at], &words[at + 1..]))
}

fn bracket(word: &str) -> isize {
    match word {
        "(" | "{" => 1,
        ")" | "}" => -1,
        _ => 0,
    }
}
