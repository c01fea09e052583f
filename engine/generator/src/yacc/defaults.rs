//! Writes out the choices that yacc makes in a conflict.
//!
//! Yacc gives a rule the level of its last token, even if that has none, and shifts unless both
//! sides have a level. So a rule with no level gets the lowest, and a token with none the highest.
//! Of two reductions yacc takes the earlier, which becomes the preferred one of a declared conflict.

use std::collections::{BTreeMap, BTreeSet};

use lrmend::raw::{Level, Symbol};
use lrmend::{ProductionId, TextRange, TokenKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Imported;
use super::reader::{YaccAlternative, YaccFile};
use super::scanner::SymbolSpelling;
use super::writer::write;
use crate::grammar::Lowered;
use crate::ids::{Id, with_ids};
use crate::lr::{Automaton, Form};

/// Returns a note for each choice. A grammar that has no table is left as it is.
pub(super) fn write_out(file: &mut YaccFile) -> Imported<Vec<String>> {
    let levels = std::mem::take(&mut file.levels);
    let bare = ImportDraft::new(file).ok().flatten();
    file.levels = levels;
    let Some(contests) = bare.as_ref().and_then(ImportDraft::contests) else {
        return Ok(Vec::new());
    };
    let mut notes = settle_shifts(file, &contests)?;
    if !contests.reductions.is_empty() {
        notes.extend(settle_reductions(file)?);
    }
    Ok(notes)
}

/// The conflicts of a grammar. Numbers are indices into [`YaccFile::alternatives`].
#[derive(Default)]
struct Contests {
    /// The tokens whose shift competes with each alternative's end, by their text in the notation.
    shifts: Shifts,
    /// The alternatives that end together.
    reductions: BTreeSet<BTreeSet<usize>>,
    /// Those that do so before a token that can be shifted too.
    three_ways: BTreeSet<(String, BTreeSet<usize>)>,
}

type Shifts = BTreeMap<usize, BTreeMap<String, SymbolSpelling>>;

/// The file as it would be imported now.
struct ImportDraft {
    grammar: Lowered,
    /// By their offsets in the grammar's text.
    alternatives: FxHashMap<usize, usize>,
    /// By their text in the notation.
    spellings: FxHashMap<String, SymbolSpelling>,
}

impl ImportDraft {
    fn new(file: &YaccFile) -> Imported<Option<ImportDraft>> {
        let written = write(file)?;
        Ok(Lowered::parse(&written.text).ok().map(|grammar| ImportDraft {
            grammar,
            alternatives: written.offsets.into_iter().zip(0..).collect(),
            spellings: written.names.into_iter().map(|(spelling, name)| (name, spelling)).collect(),
        }))
    }

    fn alternative(&self, id: ProductionId) -> Option<usize> {
        self.alternatives.get(&self.grammar.source(id).range.start().into()).copied()
    }

    fn token(&self, token: TokenKind) -> Option<(String, SymbolSpelling)> {
        let text = self.grammar.data.symbol_text(Symbol::Token(token));
        let literal = self.grammar.data.tokens[token.index()].literal.clone();
        let spelling = self.spellings.get(&text).cloned().or(literal.map(SymbolSpelling::Char))?;
        Some((text, spelling))
    }

    fn contests(&self) -> Option<Contests> {
        let (_, findings) = Automaton::new(&self.grammar, Form::Minimal).ok()?;
        let (mut contests, mut shifts) = (Contests::default(), BTreeSet::new());
        for cell in findings.conflicts.chunk_by(|a, b| (a.state, a.token) == (b.state, b.token)) {
            let ends = cell.iter().flat_map(|it| [Some(it.reduction), it.rival]).flatten();
            let ends: BTreeSet<_> = ends.filter_map(|id| self.alternative(id)).collect();
            if cell.iter().any(|conflict| conflict.rival.is_none()) {
                shifts.extend(ends.iter().map(|&end| (end, cell[0].token)));
                let token = self.token(cell[0].token).filter(|_| ends.len() > 1);
                contests.three_ways.extend(token.map(|(text, _)| (text, ends.clone())));
            }
            if ends.len() > 1 {
                contests.reductions.insert(ends);
            }
        }
        for (end, token) in shifts {
            contests.shifts.entry(end).or_default().extend(self.token(token));
        }
        Some(contests)
    }

    /// Each alternative, without its `%level`.
    fn texts(&self) -> FxHashMap<usize, String> {
        let ids = (0..self.grammar.data.productions.len()).map(ProductionId::at);
        ids.filter_map(|id| Some((self.alternative(id)?, self.grammar.data.production_text(id))))
            .collect()
    }
}

fn settle_shifts(file: &mut YaccFile, contests: &Contests) -> Imported<Vec<String>> {
    let members = file.levels.iter().enumerate();
    let members =
        members.flat_map(|(rank, level)| level.1.iter().map(move |it| (it.0.clone(), rank)));
    let ranks: FxHashMap<_, _> = members.collect();
    let rules: FxHashSet<_> = file.alternatives.iter().map(|it| it.rule.clone()).collect();
    let infers = !file.dropped.directives.contains("%no-default-prec");
    let source = |it: &YaccAlternative| {
        let mut symbols = it.symbols.iter().rev().map(|symbol| &symbol.0.0);
        let last = symbols.find(|&symbol| infers && !rules.contains(symbol));
        it.level.as_ref().or(last).filter(|&token| ranks.contains_key(token)).cloned()
    };
    let lowest = SymbolSpelling::Name(file.fresh_name("Yields"));
    let (mut sources, mut highest, mut defaults) = (BTreeMap::new(), BTreeMap::new(), Vec::new());
    for (&index, tokens) in &contests.shifts {
        let source = source(&file.alternatives[index]);
        let is_open = |token: &SymbolSpelling| match source
            .as_ref()
            .map(|it| &ranks[it])
            .zip(ranks.get(token))
        {
            Some((left, right)) => left == right && file.bare_levels.contains(left),
            None => true,
        };
        let open: Vec<_> =
            tokens.iter().filter(|it| is_open(it.1)).map(|it| it.0.clone()).collect();
        defaults.extend((!open.is_empty()).then_some((index, open)));
        highest.extend(tokens.iter().filter(|it| !ranks.contains_key(it.1)));
        sources.insert(index, source.unwrap_or_else(|| lowest.clone()));
    }
    let doubts = doubts(file, contests, &ranks, &sources);
    let located = |spelling: &SymbolSpelling| (spelling.clone(), TextRange::default());
    if sources.values().any(|source| *source == lowest) {
        file.levels.insert(0, ("right", vec![located(&lowest)]));
    }
    if !highest.is_empty() {
        file.levels.push(("right", highest.into_values().map(located).collect()));
    }
    let Some(draft) = ImportDraft::new(file)? else { return Ok(Vec::new()) };
    name_levels(file, &draft, &sources);
    let texts = draft.texts();
    let note = |(index, tokens): (usize, Vec<String>)| {
        Some(format!(
            "As in yacc, `{}` yields to a shift of {}.",
            texts.get(&index)?,
            tokens.join(" ")
        ))
    };
    let doubt = |(index, token)| {
        Some(format!(
            "Check `{}` before {token}: yacc may take it where a later rule's level wins here.",
            texts.get(&index)?
        ))
    };
    Ok(defaults.into_iter().filter_map(note).chain(doubts.into_iter().filter_map(doubt)).collect())
}

/// Once a reduction has beaten the shift, yacc takes an earlier one that has no level, which the
/// notation cannot say. Gives the first alternative and the token of each such conflict.
fn doubts<'c>(
    file: &YaccFile,
    contests: &'c Contests,
    ranks: &FxHashMap<SymbolSpelling, usize>,
    sources: &BTreeMap<usize, SymbolSpelling>,
) -> BTreeSet<(usize, &'c String)> {
    let doubt = |(text, ends): &'c (String, BTreeSet<usize>)| {
        let beats_shift = |end: &usize| {
            let (left, right) =
                (ranks.get(&sources[end])?, ranks.get(contests.shifts[end].get(text)?)?);
            let is_open = left == right && file.bare_levels.contains(left);
            (!is_open).then(|| left > right || left == right && file.levels[*left].0 != "right")
        };
        let open = ends
            .iter()
            .take_while(|end| beats_shift(end) != Some(true))
            .find(|end| beats_shift(end).is_none())?;
        ends.iter().any(|end| beats_shift(end) == Some(true)).then_some((*open, text))
    };
    contests.three_ways.iter().filter_map(doubt).collect()
}

/// Writes `%source` after each alternative that would not get that level by itself.
fn name_levels(
    file: &mut YaccFile,
    draft: &ImportDraft,
    sources: &BTreeMap<usize, SymbolSpelling>,
) {
    let data = &draft.grammar.data;
    for (id, production) in with_ids(&data.productions) {
        let Some((index, source)) = draft.alternative(id).and_then(|it| sources.get_key_value(&it))
        else {
            continue;
        };
        let last = production.symbols.iter().rev().find_map(|symbol| match *symbol {
            Symbol::Token(token) => draft.token(token),
            Symbol::Rule(_) => None,
        });
        let alternative = &mut file.alternatives[*index];
        let is_inferred = matches!(production.level, Level::Static(_))
            && alternative.level.is_none()
            && last.is_some_and(|(_, token)| token == *source);
        alternative.level = (!is_inferred).then(|| source.clone());
    }
}

fn settle_reductions(file: &mut YaccFile) -> Imported<Vec<String>> {
    let draft = ImportDraft::new(file)?;
    let Some((draft, contests)) = draft.and_then(|it| it.contests().map(|found| (it, found)))
    else {
        return Ok(Vec::new());
    };
    let (mut notes, mut seen) = (Vec::new(), FxHashSet::default());
    let texts = draft.texts();
    for ends in contests.reductions {
        let mut rules = Vec::new();
        for rule in ends.iter().map(|&end| &file.alternatives[end].rule) {
            rules.extend((!rules.contains(rule)).then(|| rule.clone()));
        }
        if seen.insert(rules.clone()) {
            file.preferences.push(rules);
        }
        let texts: Vec<_> = ends.into_iter().filter_map(|end| texts.get(&end).cloned()).collect();
        notes.push(format!(
            "As in yacc, `{}`. Where it fails, the other is tried.",
            texts.join("` comes before `")
        ));
    }
    Ok(notes)
}
