//! Writes a yacc grammar in the notation.

use lrmend::TextRange;
use lrmend::raw::literal_text;
use rustc_hash::{FxHashMap, FxHashSet};

use super::lex::{ImportedLexer, Text};
use super::reader::{YaccAlternative, YaccFile};
use super::scanner::SymbolSpelling;
use super::{Imported, fail};
use crate::error::printable;
use crate::grammar::{BUILT_IN_KINDS, Lowered};

/// Leaves room for levels that are added later.
const LEVEL_STEP: usize = 10;
const LINE_WIDTH: usize = 100;

/// The notation's text, without the notes at its top.
pub(super) struct Written {
    pub text: String,
    /// Where each of the file's alternatives starts in `text`.
    pub offsets: Vec<usize>,
    /// How the notation spells each symbol that has a name.
    pub names: FxHashMap<SymbolSpelling, String>,
    pub has_external_token: bool,
}

pub(super) fn write(file: &YaccFile) -> Imported<Written> {
    let mut writer = Writer::default();
    writer.taken.extend(BUILT_IN_KINDS.map(String::from));
    let rules = writer.name_rules(file)?;
    let sections = [writer.tokens(file), writer.levels(file)?, writer.conflicts(file)];
    let mut text: String =
        sections.iter().filter(|it| !it.is_empty()).map(|it| format!("{it}\n")).collect();
    let mut offsets = vec![0; file.alternatives.len()];
    for indices in &rules {
        writer.rule(file, indices, &mut text, &mut offsets)?;
    }
    let names = writer.names.into_iter().map(|(spelling, name)| (spelling.clone(), name)).collect();
    Ok(Written { text, offsets, names, has_external_token: writer.has_external_token })
}

#[derive(Default)]
struct Writer<'w> {
    /// How the notation spells each symbol.
    names: FxHashMap<&'w SymbolSpelling, String>,
    taken: FxHashSet<String>,
    rules: FxHashSet<&'w SymbolSpelling>,
    starts: FxHashSet<&'w SymbolSpelling>,
    has_level: FxHashSet<&'w SymbolSpelling>,
    has_external_token: bool,
}

impl<'w> Writer<'w> {
    /// Returns the indices of the alternatives of each rule. Start rules come first.
    fn name_rules(&mut self, file: &'w YaccFile) -> Imported<Vec<Vec<usize>>> {
        let mut by_rule: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (index, alternative) in file.alternatives.iter().enumerate() {
            by_rule.entry(&alternative.rule).or_default().push(index);
        }
        if let Some((_, range)) = file.starts.iter().find(|(start, _)| !by_rule.contains_key(start))
        {
            return fail(*range, "the start symbol has no alternative without `error`");
        }
        self.starts.extend(file.starts.iter().map(|(start, _)| start));
        let starts = file.starts.iter().map(|(start, _)| start);
        let mut rules = Vec::new();
        for rule in starts.chain(file.alternatives.iter().map(|alternative| &alternative.rule)) {
            if let (Some(alternatives), SymbolSpelling::Name(name)) = (by_rule.remove(rule), rule) {
                self.declare(rule, name.split(['_', '-', '.']).map(capitalised).collect());
                self.rules.insert(rule);
                rules.push(alternatives);
            }
        }
        Ok(rules)
    }

    fn declare(&mut self, spelling: &'w SymbolSpelling, name: String) -> String {
        let name = self.unique(name);
        self.names.insert(spelling, name.clone());
        name
    }

    fn unique(&mut self, mut name: String) -> String {
        if !name.starts_with(|c: char| c.is_ascii_uppercase()) {
            name.insert(0, 'X');
        }
        if self.taken.contains(&name) {
            name.push('_');
        }
        while !self.taken.insert(name.clone()) {
            name = format!("{name}{}", self.taken.len());
        }
        name
    }

    /// A name that only `%prec` uses becomes a precedence word, which needs no declaration.
    fn tokens(&mut self, file: &'w YaccFile) -> String {
        let symbols = file.alternatives.iter().flat_map(|alternative| &alternative.symbols);
        let used: FxHashSet<_> = symbols.map(|((spelling, _), _)| spelling).collect();
        let members = file.levels.iter().flat_map(|level| &level.1).map(|(member, _)| member);
        let ranked: FxHashSet<_> = members.clone().collect();
        let mut literals = file.literals();
        let aliases: FxHashMap<_, _> = file
            .tokens
            .iter()
            .filter_map(|(token, alias)| Some((token, alias.as_ref()?)))
            .collect();
        let literal_aliases: FxHashMap<_, _> = file.literal_aliases().collect();
        let mut out = String::new();
        // The lexer's tokens come first, in its order, since the earlier pattern wins a tie.
        for (token, text) in &file.lexer.tokens {
            let alias = token.as_ref().and_then(|token| aliases.get(token));
            out.extend(self.lexed_token(token.as_ref(), alias.map(|it| it.as_str()), text));
            if let Text::Literal { text, .. } = text {
                literals.insert(text.clone());
            }
        }
        for token in file.tokens.iter().map(|(token, _)| token).chain(members) {
            let SymbolSpelling::Name(name) = token else { continue };
            if self.names.contains_key(token) {
                continue;
            }
            let name = self.declare(token, token_name(name));
            if ranked.contains(token) && !used.contains(token) {
                continue;
            }
            let rest = match literal_aliases.get(token) {
                Some(&text) if literals.insert(text.clone()) => {
                    self.names.insert(token, literal_text(text));
                    format!(" = {}", literal_text(text))
                }
                _ => {
                    self.has_external_token = true;
                    display_text(aliases.get(token).map(|it| it.as_str()))
                }
            };
            out.push_str(&format!("token {name}{rest};\n"));
        }
        out + &lexer_block(&file.lexer, &literals, self.has_external_token)
    }

    /// A character that is lexed from its own text needs no declaration. Any other gets a name.
    fn lexed_token(
        &mut self,
        token: Option<&'w SymbolSpelling>,
        alias: Option<&str>,
        text: &Text,
    ) -> Option<String> {
        let (head, display) = match (token, text) {
            (Some(SymbolSpelling::Char(own)), Text::Literal { text, .. }) if own == text => {
                return None;
            }
            (Some(token @ (SymbolSpelling::Char(own) | SymbolSpelling::String(own))), _) => {
                let name = self.declare(token, literal_name(own));
                (format!("token {name}"), display_text(alias.or(Some(&format!("`{own}`")))))
            }
            (Some(token @ SymbolSpelling::Name(name)), _) => {
                (format!("token {}", self.declare(token, token_name(name))), display_text(alias))
            }
            (None, _) => (format!("trivia {}", self.unique("Skipped".to_owned())), String::new()),
        };
        self.has_external_token |= matches!(text, Text::Nothing);
        Some(match text {
            Text::Literal { text, .. } => format!("{head} = {};\n", literal_text(text)),
            Text::Pattern(pattern) => format!("{head}{display} = /{pattern}/;\n"),
            Text::Nothing => format!("{head}{display};\n"),
        })
    }

    fn conflicts(&self, file: &YaccFile) -> String {
        let entry = |rules: &Vec<SymbolSpelling>| {
            let names: Vec<_> = rules.iter().map(|rule| &*self.names[rule]).collect();
            format!("    prefer {};\n", names.join(" "))
        };
        let lines: String = file.preferences.iter().map(entry).collect();
        if lines.is_empty() { lines } else { format!("conflicts {{\n{lines}}}\n") }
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

    fn rule(
        &self,
        file: &YaccFile,
        indices: &[usize],
        out: &mut String,
        offsets: &mut [usize],
    ) -> Imported<()> {
        let rule = &file.alternatives[indices[0]].rule;
        let start = if self.starts.contains(rule) { "start " } else { "" };
        let head = format!("{start}{}", self.names[rule]);
        let bodies = indices.iter().map(|&index| self.alternative(&file.alternatives[index]));
        let bodies = bodies.collect::<Imported<Vec<_>>>()?;
        let fits = format!("{head} ={};\n", bodies.join(" |")).len() <= LINE_WIDTH;
        out.push_str(&head);
        for (&index, body) in indices.iter().zip(bodies) {
            out.push_str(if fits { " " } else { "\n    " });
            out.push(if index == indices[0] { '=' } else { '|' });
            offsets[index] = out.len() + 1;
            out.push_str(&body);
        }
        out.push_str(";\n");
        Ok(())
    }

    /// Each word has a space before it.
    fn alternative(&self, alternative: &YaccAlternative) -> Imported<String> {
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

    fn spell(&self, spelling: &SymbolSpelling, range: TextRange) -> Imported<String> {
        match (self.names.get(spelling), spelling) {
            (Some(name), _) => Ok(name.clone()),
            (None, SymbolSpelling::Char(text)) => Ok(literal_text(text)),
            (None, SymbolSpelling::Name(name) | SymbolSpelling::String(name)) => {
                fail(range, format!("`{name}` is not a token and has no rules"))
            }
        }
    }
}

/// `literals` has the texts of all literal tokens.
fn lexer_block(
    lexer: &ImportedLexer,
    literals: &FxHashSet<String>,
    has_external_token: bool,
) -> String {
    let caseless = lexer.tokens.iter().filter_map(|(_, text)| match text {
        Text::Literal { text, is_caseless: true } => Some(format!(" {}", literal_text(text))),
        _ => None,
    });
    let caseless: Vec<_> = caseless.collect();
    let words = literals.iter().filter(|it| it.contains(|c: char| c.is_ascii_alphabetic()));
    let mut entries = match caseless.len() {
        0 => String::new(),
        count if count == words.count() => " caseless;".to_owned(),
        _ => format!(" caseless{};", caseless.concat()),
    };
    entries.extend(lexer.invalid.as_ref().map(|pattern| format!(" invalid /{pattern}/;")));
    // A grammar whose only other tokens are literals has no lexer, and so may not have the block.
    let has_pattern = lexer.tokens.iter().any(|(_, text)| matches!(text, Text::Pattern(_)));
    let has_lexer = !has_external_token || has_pattern || lexer.invalid.is_some();
    let start = if has_lexer { "" } else { "// Once a token has a pattern: " };
    if entries.is_empty() { entries } else { format!("{start}lexer {{{entries} }}\n") }
}

/// The name that the notation gives to a literal with no declaration.
fn literal_name(text: &str) -> String {
    let grammar = Lowered::parse(&format!("start S = {};", literal_text(text))).ok();
    grammar.and_then(|it| Some(it.data.tokens.last()?.name.clone())).unwrap_or_default()
}

fn token_name(name: &str) -> String {
    capitalised(&name.replace(['-', '.'], "_"))
}

/// The token's name in messages, with a space before it.
fn display_text(alias: Option<&str>) -> String {
    let escaped = alias.map(|alias| alias.replace('\\', r"\\").replace('"', r#"\""#));
    escaped.map_or(String::new(), |alias| format!(" \"{}\"", printable(&alias)))
}

fn capitalised(word: &str) -> String {
    let mut word = word.to_owned();
    word.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    word
}
