//! Takes out of a yacc grammar what the notation has no place for.

use lrmend::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

use super::reader::{Dropped, YaccFile};
use super::scanner::SymbolSpelling;

/// Returns notes on what was changed.
pub(super) fn prepare(file: &mut YaccFile) -> Vec<String> {
    let mut notes = notes(&file.dropped);
    if file.starts.is_empty() {
        file.starts.push((file.alternatives[0].rule.clone(), TextRange::default()));
    }
    part_strings_from_characters(file);
    resolve_aliases(file);
    let undefined = SymbolSpelling::Name("YYUNDEF".to_owned());
    if file.spellings().any(|spelling| *spelling == undefined) {
        file.tokens.push((undefined, None));
    }
    replace_end_tokens(file, &mut notes);
    drop_error_alternatives(file, &mut notes);
    drop_twins(file, &mut notes);
    notes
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
    if dropped.directives.contains("%glr-parser") {
        notes.push(
            "Conflicts are settled as without %glr-parser. `conflicts { … }` tries both ways."
                .into(),
        );
    }
    notes
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `"a"` and `'a'` are two tokens, so where both occur the string becomes the alias of a name.
fn part_strings_from_characters(file: &mut YaccFile) {
    let all: FxHashSet<_> = file.spellings().collect();
    let mut aliases: FxHashSet<_> = file.tokens.iter().filter_map(|it| it.1.as_ref()).collect();
    let strings = file.spellings().filter_map(|spelling| match spelling {
        SymbolSpelling::String(text) if all.contains(&SymbolSpelling::Char(text.clone())) => {
            aliases.insert(text).then(|| text.clone())
        }
        _ => None,
    });
    let (strings, prefix) = (strings.collect::<Vec<_>>(), file.fresh_name("STRING_"));
    for (number, text) in (1..).zip(strings) {
        file.tokens.push((SymbolSpelling::Name(format!("{prefix}{number}")), Some(text)));
    }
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
        if let SymbolSpelling::String(text) = spelling
            && !text.is_empty()
        {
            *spelling = aliases
                .get(text)
                .map_or(SymbolSpelling::Char(text.clone()), |&token| token.clone());
        }
    }
}

/// Rules cannot name the end of the input, so where yacc's do, it becomes an ordinary token.
fn replace_end_tokens(file: &mut YaccFile, notes: &mut Vec<String>) {
    let symbols = file.alternatives.iter().flat_map(|alternative| &alternative.symbols);
    let used: FxHashSet<_> = symbols.map(|((spelling, _), _)| spelling).collect();
    let built_in = SymbolSpelling::Name("YYEOF".to_owned());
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
    let mut users: FxHashMap<&SymbolSpelling, Vec<usize>> = FxHashMap::default();
    let mut counts: FxHashMap<&SymbolSpelling, usize> = FxHashMap::default();
    for (index, alternative) in file.alternatives.iter().enumerate() {
        *counts.entry(&alternative.rule).or_default() += 1;
        for ((spelling, _), _) in &alternative.symbols {
            users.entry(spelling).or_default().push(index);
        }
    }
    let errors = ["error", "YYerror"].map(|name| SymbolSpelling::Name(name.to_owned()));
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

/// Of two equal alternatives yacc takes the first. With their actions gone, nothing parts them.
fn drop_twins(file: &mut YaccFile, notes: &mut Vec<String>) {
    let (count, mut seen) = (file.alternatives.len(), FxHashSet::default());
    file.alternatives.retain(|it| {
        let symbols: Vec<_> = it.symbols.iter().map(|symbol| symbol.0.0.clone()).collect();
        seen.insert((it.rule.clone(), symbols))
    });
    if file.alternatives.len() < count {
        let alternatives = counted(count - file.alternatives.len(), "repeated alternative");
        notes.push(format!("Left out: {alternatives}."));
    }
}
