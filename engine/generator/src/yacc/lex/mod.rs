//! Takes the tokens' patterns from a lex or flex file.
//!
//! Flex reads bytes and gives a tie to the earlier rule. The notation reads characters, has one
//! pattern for each token, and gives a tie to a literal. So the rules are first run together in one
//! automaton, which says what flex makes of any text, and the patterns are then chosen to agree
//! with it.

mod action;
mod automaton;
mod code;
mod expression;
mod pattern;
mod sections;
mod tokens;

use regex_syntax::hir::Hir;

use super::reader::YaccFile;
use super::scanner::SymbolSpelling;
use crate::limits;
use action::{Actions, Effect};
use automaton::ScannerAutomaton;
use pattern::Patterns;
use sections::{LexFile, WrittenRule};

#[derive(Default)]
pub(super) struct ImportedLexer {
    /// In the order in which they win a tie. `None` is trivia.
    pub tokens: Vec<(Option<SymbolSpelling>, Text)>,
    /// The pattern of the text that the scanner reports as an error.
    pub invalid: Option<String>,
}

/// What is lexed as a token.
pub(super) enum Text {
    Literal {
        text: String,
        is_caseless: bool,
    },
    Pattern(String),
    /// The token's own spelling is lexed as something else.
    Nothing,
}

/// A rule whose pattern and action are understood.
struct Rule<'r> {
    written: &'r WrittenRule<'r>,
    /// The pattern as flex reads it.
    bytes: Hir,
    /// The same with a whole character wherever any byte may stand. It may match other texts.
    characters: Option<Hir>,
    effect: Effect,
    /// An earlier rule is left out, which in flex may take some of its text.
    is_after_gap: bool,
}

/// The notes on the rules, each with its rule's line.
#[derive(Default)]
struct RuleNotes(Vec<(usize, String)>);

impl RuleNotes {
    /// `what` follows the rule as its subject.
    fn remark(&mut self, rule: &WrittenRule<'_>, what: &str) {
        self.0.push((rule.line, format!("{rule} {what}.")));
    }

    /// `tokens` then need patterns from elsewhere. `why` follows "it".
    fn leave_out(&mut self, rule: &WrittenRule<'_>, tokens: &[&str], why: &str) {
        let purpose = if tokens.is_empty() { "" } else { ", for " };
        let tokens = tokens.join(" or ");
        self.0.push((rule.line, format!("Left out: {rule}{purpose}{tokens}. It {why}.")));
    }

    fn on_file(&mut self, note: String) {
        self.0.push((usize::MAX, note));
    }
}

/// Also gives a note for each way in which the result may cut a text otherwise than flex.
pub(super) fn read(text: &str, grammar: &YaccFile) -> (ImportedLexer, Vec<String>) {
    let mut notes = RuleNotes::default();
    let lexer = lexer(text, grammar, &mut notes).unwrap_or_else(|limit| {
        notes.on_file(format!("Left out: the lex file, which is over the limit of {limit}."));
        ImportedLexer::default()
    });
    notes.0.sort_by_key(|&(line, _)| line);
    notes.0.dedup();
    (lexer, notes.0.into_iter().map(|(_, note)| note).collect())
}

/// The error is the limit that the file is over.
fn lexer(text: &str, grammar: &YaccFile, notes: &mut RuleNotes) -> Result<ImportedLexer, String> {
    if text.len() > limits::TEXT {
        return Err(format!("{} bytes", limits::TEXT));
    }
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    let file = LexFile::read(&text);
    if file.rules.is_empty() {
        notes.on_file("The lex file has no rules after a `%%`.".to_owned());
        return Ok(ImportedLexer::default());
    }
    if file.rules.len() > limits::LEX_RULES {
        return Err(format!("{} rules", limits::LEX_RULES));
    }
    let rules = understood_rules(&file, grammar, notes);
    let automaton = ScannerAutomaton::new(&rules, &grammar.literals()).ok_or_else(|| {
        let (states, bytes) = (limits::LEXER_STATES, limits::ALL_PATTERN_BYTES);
        format!("{states} states or {bytes} bytes for its automaton")
    })?;
    if let Some(character) = automaton.unmatched().filter(|_| file.options.has_default_rule) {
        notes.on_file(format!(
            "Text that no rule matches, such as {character:?}, is an error here. Flex prints and skips it."
        ));
    }
    Ok(tokens::choose(&rules, &automaton, grammar, notes))
}

fn understood_rules<'r>(
    file: &'r LexFile<'r>,
    grammar: &YaccFile,
    notes: &mut RuleNotes,
) -> Vec<Rule<'r>> {
    let (mut patterns, actions) = (Patterns::new(file), Actions::new(file, grammar));
    let (mut rules, mut is_after_gap) = (Vec::new(), false);
    for written in &file.rules {
        let action = actions.read(written.action);
        let understood = match (written.pattern, action.effect) {
            _ if !written.is_initial => Err("needs a start condition".to_owned()),
            ("<<EOF>>", Ok(Effect::Ends)) => continue,
            ("<<EOF>>", _) => Err("matches the end of the file".to_owned()),
            (pattern, effect) => effect.and_then(|it| Ok((patterns.translate(pattern)?, it))),
        };
        match understood {
            Ok((bytes, effect)) => {
                action.doubts.iter().for_each(|doubt| notes.remark(written, doubt));
                let characters = pattern::with_whole_characters(&bytes);
                rules.push(Rule { written, bytes, characters, effect, is_after_gap });
            }
            Err(why) => {
                notes.leave_out(written, &action.tokens, &why);
                is_after_gap |= written.is_initial;
            }
        }
    }
    rules
}
