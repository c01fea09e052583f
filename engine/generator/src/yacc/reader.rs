//! Reads the declarations and rules of a yacc file.

use std::collections::BTreeSet;

use lrmend::TextRange;
use rustc_hash::FxHashSet;

use super::lex::ImportedLexer;
use super::scanner::{SymbolSpelling, YaccLexeme, scan};
use super::{Imported, fail};

pub(super) type WithRange = (SymbolSpelling, TextRange);

#[derive(Default)]
pub(super) struct YaccFile {
    /// Names and characters, with their aliases.
    pub tokens: Vec<(SymbolSpelling, Option<String>)>,
    /// The tokens with the number 0.
    pub end_tokens: Vec<SymbolSpelling>,
    /// From the loosest to the tightest, each with its word in the notation.
    pub levels: Vec<(&'static str, Vec<WithRange>)>,
    pub starts: Vec<WithRange>,
    pub alternatives: Vec<YaccAlternative>,
    pub dropped: Dropped,
    /// The indices of the levels that were declared with `%precedence`.
    pub bare_levels: Vec<usize>,
    /// The rules of each reduce/reduce conflict, with the one that yacc takes first.
    pub preferences: Vec<Vec<SymbolSpelling>>,
    /// What `%define api.token.prefix` puts before the name of each token in C.
    pub token_prefix: String,
    pub lexer: ImportedLexer,
}

impl YaccFile {
    /// Every mention of a symbol.
    pub fn spellings(&self) -> impl Iterator<Item = &SymbolSpelling> {
        self.tokens.iter().map(|token| &token.0).chain(self.uses())
    }

    /// Every mention of a symbol in a precedence level or a rule.
    fn uses(&self) -> impl Iterator<Item = &SymbolSpelling> {
        let in_levels = self.levels.iter().flat_map(|level| &level.1).map(|member| &member.0);
        let in_rules = self.alternatives.iter().flat_map(|it| {
            it.symbols.iter().map(|symbol| &symbol.0.0).chain(&it.level).chain([&it.rule])
        });
        in_levels.chain(in_rules)
    }

    /// The texts of the tokens that have no name.
    pub fn literals(&self) -> FxHashSet<String> {
        let texts = self.uses().filter_map(|spelling| match spelling {
            SymbolSpelling::Char(text) => Some(text.clone()),
            _ => None,
        });
        texts.collect()
    }

    /// The named tokens whose alias is their text. `"+"` can only be that, but `"number"` may
    /// describe its token.
    pub fn literal_aliases(&self) -> impl Iterator<Item = (&SymbolSpelling, &String)> {
        let is_text = |alias: &&String| !alias.contains(|c: char| c.is_alphanumeric() || c == ' ');
        let named =
            self.tokens.iter().filter(|(token, _)| matches!(token, SymbolSpelling::Name(_)));
        named.filter_map(move |(token, alias)| Some((token, alias.as_ref().filter(is_text)?)))
    }

    /// `name`, with as many underscores as it takes for no name to start so.
    pub fn fresh_name(&self, name: &str) -> String {
        let taken = self.spellings().filter_map(|spelling| match spelling {
            SymbolSpelling::Name(other) => Some(other.strip_prefix(name)?.len() + 1),
            _ => None,
        });
        name.to_owned() + &"_".repeat(taken.max().unwrap_or(0))
    }
}

pub(super) struct YaccAlternative {
    pub rule: SymbolSpelling,
    /// Each with its named reference.
    pub symbols: Vec<(WithRange, Option<String>)>,
    pub level: Option<SymbolSpelling>,
}

/// What the notation has no place for.
#[derive(Default)]
pub(super) struct Dropped {
    pub has_prologue: bool,
    pub has_epilogue: bool,
    pub actions: usize,
    pub mid_rule_actions: usize,
    pub directives: BTreeSet<String>,
}

pub(super) fn read(text: &str) -> Imported<YaccFile> {
    let lexemes = scan(text)?;
    let mut reader = YaccReader { text, rest: &lexemes, file: YaccFile::default() };
    let mut is_in_rules = false;
    while let Some((lexeme, range)) = reader.rest.first() {
        if is_in_rules && let Some(rule) = reader.rule_head() {
            reader.rule(rule)?;
            continue;
        }
        reader.rest = &reader.rest[1..];
        match lexeme {
            YaccLexeme::Separator => is_in_rules = true,
            YaccLexeme::Prologue => reader.file.dropped.has_prologue = true,
            YaccLexeme::Epilogue => reader.file.dropped.has_epilogue = true,
            YaccLexeme::Directive(name) => reader.directive(name),
            YaccLexeme::Mark(';') => {}
            _ if is_in_rules => return fail(*range, "expected a rule, as in `name: …`"),
            _ => return fail(*range, "expected a `%` declaration, or the `%%` before the rules"),
        }
    }
    if reader.file.alternatives.is_empty() {
        let range = lexemes.last().map_or(TextRange::default(), |last| last.1);
        return fail(range, "the grammar has no rules after a `%%`");
    }
    Ok(reader.file)
}

struct YaccReader<'r> {
    text: &'r str,
    rest: &'r [(YaccLexeme, TextRange)],
    file: YaccFile,
}

impl<'r> YaccReader<'r> {
    fn directive(&mut self, name: &str) {
        let arguments = self.arguments();
        let symbols = arguments.iter().filter_map(|(lexeme, range)| match lexeme {
            YaccLexeme::Symbol(spelling) => Some((spelling.clone(), *range)),
            _ => None,
        });
        self.file.bare_levels.extend((name == "precedence").then_some(self.file.levels.len()));
        if let ("define", [(_, variable), (_, value)]) = (name, arguments)
            && &self.text[*variable] == "api.token.prefix"
        {
            self.file.token_prefix = self.text[*value].trim_matches(['{', '}', '"']).trim().into();
        }
        match name {
            "token" | "term" => self.tokens(arguments),
            "left" => self.file.levels.push(("left", symbols.collect())),
            // A tie on a `%precedence` level is a conflict, in which yacc shifts.
            "right" | "precedence" => self.file.levels.push(("right", symbols.collect())),
            "nonassoc" | "binary" => self.file.levels.push(("none", symbols.collect())),
            "start" => self.file.starts.extend(symbols),
            _ => _ = self.file.dropped.directives.insert(format!("%{name}")),
        }
    }

    /// A declaration runs up to the next one.
    fn arguments(&mut self) -> &'r [(YaccLexeme, TextRange)] {
        let ends = |(lexeme, _): &(YaccLexeme, _)| {
            use YaccLexeme::{Directive, Mark, Prologue, Separator};
            matches!(lexeme, Directive(_) | Separator | Prologue | Mark(';'))
        };
        let (arguments, rest) =
            self.rest.split_at(self.rest.iter().position(ends).unwrap_or(self.rest.len()));
        self.rest = rest;
        arguments
    }

    /// `NAME 258 "alias"`, where the number and the alias are optional.
    fn tokens(&mut self, arguments: &[(YaccLexeme, TextRange)]) {
        let YaccFile { tokens, end_tokens, .. } = &mut self.file;
        for (lexeme, _) in arguments {
            match (lexeme, tokens.last_mut()) {
                (YaccLexeme::Symbol(SymbolSpelling::String(text)), Some((_, alias @ None))) => {
                    *alias = Some(text.clone()).filter(|text| !text.is_empty());
                }
                (YaccLexeme::Symbol(SymbolSpelling::String(_)), _) => {}
                (YaccLexeme::Symbol(spelling), _) => tokens.push((spelling.clone(), None)),
                (YaccLexeme::Number { is_zero: true }, Some((token, _))) => {
                    end_tokens.push(token.clone())
                }
                _ => {}
            }
        }
    }

    /// Takes `name:` or `name[reference]:`. The `;` before it is optional.
    fn rule_head(&mut self) -> Option<&'r SymbolSpelling> {
        let [(YaccLexeme::Symbol(name @ SymbolSpelling::Name(_)), _), rest @ ..] = self.rest else {
            return None;
        };
        let ([(YaccLexeme::Mark(':'), _), rest @ ..]
        | [(YaccLexeme::Reference(_), _), (YaccLexeme::Mark(':'), _), rest @ ..]) = rest
        else {
            return None;
        };
        self.rest = rest;
        Some(name)
    }

    fn rule(&mut self, mut rule: &'r SymbolSpelling) -> Imported<()> {
        loop {
            let alternative = self.alternative(rule)?;
            self.file.alternatives.push(alternative);
            while let [(YaccLexeme::Mark(';'), _), rest @ ..] = self.rest {
                self.rest = rest;
            }
            if let [(YaccLexeme::Mark('|'), _), rest @ ..] = self.rest {
                self.rest = rest;
            } else if let Some(next) = self.rule_head() {
                rule = next;
            } else {
                return Ok(());
            }
        }
    }

    fn alternative(&mut self, rule: &SymbolSpelling) -> Imported<YaccAlternative> {
        let mut alternative =
            YaccAlternative { rule: rule.clone(), symbols: Vec::new(), level: None };
        let mut actions = 0_usize;
        let mut ends_in_action = false;
        loop {
            let here = self.rest;
            let ([(lexeme, range), rest @ ..], None) = (here, self.rule_head()) else {
                self.rest = here;
                break;
            };
            self.rest = match (lexeme, rest) {
                (YaccLexeme::Symbol(spelling), _) => {
                    let label = match rest {
                        [(YaccLexeme::Reference(label), _), ..] => Some(label.clone()),
                        _ => None,
                    };
                    alternative.symbols.push(((spelling.clone(), *range), label));
                    ends_in_action = false;
                    rest
                }
                (YaccLexeme::Code, _) => {
                    (actions, ends_in_action) = (actions + 1, true);
                    rest
                }
                (YaccLexeme::Reference(_) | YaccLexeme::Tag | YaccLexeme::Mark('='), _) => rest,
                (YaccLexeme::Directive(name), _) if name == "empty" => rest,
                (YaccLexeme::Directive(name), [(argument, _), rest @ ..]) => {
                    match (&**name, argument) {
                        ("prec", YaccLexeme::Symbol(level)) => {
                            alternative.level = Some(level.clone())
                        }
                        ("dprec" | "expect" | "expect-rr", YaccLexeme::Number { .. })
                        | ("merge", YaccLexeme::Tag)
                        | ("?", YaccLexeme::Code) => {
                            self.file.dropped.directives.insert(format!("%{name}"));
                        }
                        _ => break,
                    }
                    rest
                }
                (YaccLexeme::Mark(':') | YaccLexeme::Number { .. }, _) => {
                    return fail(*range, "expected a symbol, an action, `|` or `;`");
                }
                _ => break,
            };
        }
        self.file.dropped.actions += actions;
        self.file.dropped.mid_rule_actions += actions - usize::from(ends_in_action);
        Ok(alternative)
    }
}
