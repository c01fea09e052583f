//! Writes a yacc grammar in the notation.

use lrmend::TextRange;
use lrmend::raw::literal_text;
use rustc_hash::{FxHashMap, FxHashSet};

use super::reader::{Alternative, Dropped, YaccFile};
use super::scanner::Spelling;
use super::{Imported, fail};
use crate::error::printable;
use crate::grammar::BUILT_IN_KINDS;

/// Leaves room for levels that are added later.
const LEVEL_STEP: usize = 10;
const LINE_WIDTH: usize = 100;

pub(super) fn write(mut file: YaccFile) -> Imported<String> {
    let mut notes = notes(&file.dropped);
    if file.starts.is_empty() {
        file.starts.push((file.alternatives[0].rule.clone(), TextRange::default()));
    }
    resolve_aliases(&mut file);
    replace_end_tokens(&mut file, &mut notes);
    drop_error_alternatives(&mut file, &mut notes);

    let mut writer = Writer::default();
    writer.taken.extend(BUILT_IN_KINDS.map(String::from));
    let rules = writer.name_rules(&file)?;
    let tokens = writer.tokens(&file);
    let levels = writer.levels(&file)?;
    let rules = rules.iter().map(|alternatives| writer.rule(alternatives));
    let rules = rules.collect::<Imported<String>>()?;

    let mut header = "// Imported from a yacc grammar.\n".to_owned();
    header.extend(notes.iter().map(|note| format!("// - {note}\n")));
    if writer.has_external_token {
        header.push_str("// - A token with no `=` comes from your lexer, or needs a pattern.\n");
    }
    let sections = [header, tokens, levels, rules].into_iter().filter(|part| !part.is_empty());
    Ok(sections.collect::<Vec<_>>().join("\n"))
}

fn notes(dropped: &Dropped) -> Vec<String> {
    let mut code = Vec::new();
    code.extend(dropped.has_prologue.then(|| "the prologue".to_owned()));
    code.extend((dropped.actions > 0).then(|| counted(dropped.actions, "action")));
    code.extend(dropped.has_epilogue.then(|| "the epilogue".to_owned()));
    let directives = dropped.directives.iter().cloned().collect();
    let lists = [code, directives].into_iter().filter(|list: &Vec<_>| !list.is_empty());
    let mut notes: Vec<_> = lists.map(|list| format!("Left out: {}.", list.join(", "))).collect();
    if dropped.mid_rule_actions > 0 {
        let actions = counted(dropped.mid_rule_actions, "mid-rule action");
        notes.push(format!("Left out: the empty rule that yacc makes for {actions}."));
    }
    if dropped.has_bare_level {
        notes.push("%precedence became `none`: a tie is a syntax error, not a conflict.".into());
    }
    if ["%expect", "%expect-rr", "%glr-parser"].iter().any(|&d| dropped.directives.contains(d)) {
        notes.push("Every conflict is an error here. `%shift` keeps yacc's default.".into());
    }
    notes
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Gives each token one spelling. A string that is no alias is a literal, as a character is.
fn resolve_aliases(file: &mut YaccFile) {
    let aliases: FxHashMap<_, _> =
        file.tokens.iter().filter_map(|(token, alias)| Some((alias.as_ref()?, token))).collect();
    let in_levels =
        file.levels.iter_mut().flat_map(|level| &mut level.1).map(|member| &mut member.0);
    let in_rules = file.alternatives.iter_mut().flat_map(|alternative| {
        alternative.symbols.iter_mut().map(|symbol| &mut symbol.0.0).chain(&mut alternative.level)
    });
    for spelling in in_levels.chain(in_rules) {
        if let Spelling::String(text) = spelling
            && !text.is_empty()
        {
            *spelling =
                aliases.get(text).map_or(Spelling::Char(text.clone()), |&token| token.clone());
        }
    }
}

/// Rules cannot name the end of the input, so where yacc's do, it becomes an ordinary token.
fn replace_end_tokens(file: &mut YaccFile, notes: &mut Vec<String>) {
    let symbols = file.alternatives.iter().flat_map(|alternative| &alternative.symbols);
    let used: FxHashSet<_> = symbols.map(|((spelling, _), _)| spelling).collect();
    let built_in = Spelling::Name("YYEOF".to_owned());
    file.tokens.push((built_in.clone(), None));
    let ends: FxHashSet<_> = file.end_tokens.iter().chain([&built_in]).collect();
    file.tokens.retain(|(token, _)| !ends.contains(token) || used.contains(token));
    if !ends.is_disjoint(&used) {
        notes
            .push("The end-of-file token is an ordinary one here: your lexer must push it.".into());
    }
}

/// A rule that is left with no alternative takes those that use it along.
fn drop_error_alternatives(file: &mut YaccFile, notes: &mut Vec<String>) {
    let mut users: FxHashMap<&Spelling, Vec<usize>> = FxHashMap::default();
    let mut counts: FxHashMap<&Spelling, usize> = FxHashMap::default();
    for (index, alternative) in file.alternatives.iter().enumerate() {
        *counts.entry(&alternative.rule).or_default() += 1;
        for ((spelling, _), _) in &alternative.symbols {
            users.entry(spelling).or_default().push(index);
        }
    }
    let errors = ["error", "YYerror"].map(|name| Spelling::Name(name.to_owned()));
    let mut gone: Vec<_> = errors.iter().collect();
    let mut dropped = FxHashSet::default();
    while let Some(symbol) = gone.pop() {
        for index in users.remove(symbol).unwrap_or_default() {
            let rule = &file.alternatives[index].rule;
            let count = counts.entry(rule).or_default();
            *count -= usize::from(dropped.insert(index));
            gone.extend((*count == 0).then_some(rule));
        }
    }
    if !dropped.is_empty() {
        let alternatives = counted(dropped.len(), "alternative");
        notes.push(format!("Left out: {alternatives} with `error`. Recovery needs none."));
    }
    let mut indices = 0..;
    file.alternatives.retain(|_| indices.next().is_some_and(|index| !dropped.contains(&index)));
    file.tokens.retain(|(token, _)| !errors.contains(token));
}

#[derive(Default)]
struct Writer<'w> {
    /// How the notation spells each symbol.
    names: FxHashMap<&'w Spelling, String>,
    taken: FxHashSet<String>,
    rules: FxHashSet<&'w Spelling>,
    starts: FxHashSet<&'w Spelling>,
    has_level: FxHashSet<&'w Spelling>,
    has_external_token: bool,
}

impl<'w> Writer<'w> {
    /// Returns the alternatives of each rule. Start rules come first.
    fn name_rules(&mut self, file: &'w YaccFile) -> Imported<Vec<Vec<&'w Alternative>>> {
        let mut by_rule: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for alternative in &file.alternatives {
            by_rule.entry(&alternative.rule).or_default().push(alternative);
        }
        if let Some((_, range)) = file.starts.iter().find(|(start, _)| !by_rule.contains_key(start))
        {
            return fail(*range, "the start symbol has no alternative without `error`");
        }
        self.starts.extend(file.starts.iter().map(|(start, _)| start));
        let starts = file.starts.iter().map(|(start, _)| start);
        let mut rules = Vec::new();
        for rule in starts.chain(file.alternatives.iter().map(|alternative| &alternative.rule)) {
            if let (Some(alternatives), Spelling::Name(name)) = (by_rule.remove(rule), rule) {
                self.declare(rule, name.split(['_', '-', '.']).map(capitalised).collect());
                self.rules.insert(rule);
                rules.push(alternatives);
            }
        }
        Ok(rules)
    }

    fn declare(&mut self, spelling: &'w Spelling, mut name: String) -> String {
        if !name.starts_with(|c: char| c.is_ascii_uppercase()) {
            name.insert(0, 'X');
        }
        if self.taken.contains(&name) {
            name.push('_');
        }
        while !self.taken.insert(name.clone()) {
            name = format!("{name}{}", self.taken.len());
        }
        self.names.insert(spelling, name.clone());
        name
    }

    /// A name that only `%prec` uses becomes a precedence word, which needs no declaration.
    fn tokens(&mut self, file: &'w YaccFile) -> String {
        let symbols = file.alternatives.iter().flat_map(|alternative| &alternative.symbols);
        let used: FxHashSet<_> = symbols.map(|((spelling, _), _)| spelling).collect();
        let members = file.levels.iter().flat_map(|level| &level.1).map(|(member, _)| member);
        let ranked: FxHashSet<_> = members.clone().collect();
        let mut literals: FxHashSet<_> =
            used.union(&ranked).map(|&symbol| symbol.clone()).collect();
        let aliases: FxHashMap<_, _> = file
            .tokens
            .iter()
            .filter_map(|(token, alias)| Some((token, alias.as_ref()?)))
            .collect();
        let mut out = String::new();
        for token in file.tokens.iter().map(|(token, _)| token).chain(members) {
            let Spelling::Name(name) = token else { continue };
            if self.names.contains_key(token) {
                continue;
            }
            let name = self.declare(token, capitalised(&name.replace(['-', '.'], "_")));
            if ranked.contains(token) && !used.contains(token) {
                continue;
            }
            // `"+"` can only be the token's text, but `"number"` may describe it.
            let is_text = |alias: &str| !alias.contains(|c: char| c.is_alphanumeric() || c == ' ');
            let rest = match aliases.get(token) {
                Some(&text) if is_text(text) && literals.insert(Spelling::Char(text.clone())) => {
                    self.names.insert(token, literal_text(text));
                    format!(" = {}", literal_text(text))
                }
                alias => {
                    self.has_external_token = true;
                    let escaped =
                        alias.map(|alias| alias.replace('\\', r"\\").replace('"', r#"\""#));
                    escaped.map_or(String::new(), |alias| format!(" \"{}\"", printable(&alias)))
                }
            };
            out.push_str(&format!("token {name}{rest};\n"));
        }
        out
    }

    fn levels(&mut self, file: &'w YaccFile) -> Imported<String> {
        let step = if file.levels.len() * LEVEL_STEP > u16::MAX.into() { 1 } else { LEVEL_STEP };
        let mut lines = String::new();
        for (rank, (word, members)) in (1..).zip(&file.levels).filter(|(_, l)| !l.1.is_empty()) {
            lines.push_str(&format!("    {word} {}", rank * step));
            for (member, range) in members {
                if self.rules.contains(member) || !self.has_level.insert(member) {
                    return fail(*range, "this is a rule, or already has a precedence");
                }
                lines.push_str(&format!(" {}", self.spell(member, *range)?));
            }
            lines.push_str(";\n");
        }
        Ok(if lines.is_empty() { lines } else { format!("precedence {{\n{lines}}}\n") })
    }

    fn rule(&self, alternatives: &[&Alternative]) -> Imported<String> {
        let rule = &alternatives[0].rule;
        let start = if self.starts.contains(rule) { "start " } else { "" };
        let head = format!("{start}{}", self.names[rule]);
        let bodies = alternatives.iter().map(|alternative| self.alternative(alternative));
        let bodies = bodies.collect::<Imported<Vec<_>>>()?;
        let line = format!("{head} ={};\n", bodies.join(" |"));
        if line.len() <= LINE_WIDTH {
            return Ok(line);
        }
        Ok(format!("{head}\n    ={};\n", bodies.join("\n    |")))
    }

    /// Each word has a space before it.
    fn alternative(&self, alternative: &Alternative) -> Imported<String> {
        let mut text = String::new();
        for ((spelling, range), label) in &alternative.symbols {
            let label = label.as_ref().filter(|label| label.starts_with(char::is_alphabetic));
            let label = label.map_or(String::new(), |label| label.replace(['-', '.'], "_") + ":");
            text.push_str(&format!(" {label}{}", self.spell(spelling, *range)?));
        }
        if text.is_empty() {
            text.push_str(" ()");
        }
        if let Some(level) = alternative.level.as_ref().filter(|l| self.has_level.contains(l)) {
            text.push_str(&format!(" %{}", self.spell(level, TextRange::default())?));
        }
        Ok(text)
    }

    fn spell(&self, spelling: &Spelling, range: TextRange) -> Imported<String> {
        match (self.names.get(spelling), spelling) {
            (Some(name), _) => Ok(name.clone()),
            (None, Spelling::Char(text)) => Ok(literal_text(text)),
            (None, Spelling::Name(name) | Spelling::String(name)) => {
                fail(range, format!("`{name}` is not a token and has no rules"))
            }
        }
    }
}

fn capitalised(word: &str) -> String {
    let mut word = word.to_owned();
    word.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    word
}
