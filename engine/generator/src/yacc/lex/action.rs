//! Reads the action of a lex rule, as far as needed to say which token it gives.

use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{Code, DefinitionChoice, calls, enclosed, is_in_capitals, is_in_name};
use super::sections::LexFile;
use crate::yacc::reader::YaccFile;
use crate::yacc::scanner::{SymbolSpelling, quoted};

const MOVING_TEXT: &[&str] = &["REJECT", "yymore", "yyless", "input", "yyinput", "unput"];
const CHANGING_CONDITION: &[&str] = &["BEGIN", "yy_push_state", "yy_pop_state"];
const FAILING: &[&str] = &["yyerror", "YY_FATAL_ERROR", "throw", "exit", "abort"];

/// What an action does with its text.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Effect {
    Skips,
    Returns(SymbolSpelling),
    /// `return yytext[0];`
    ReturnsFirstCharacter,
    /// It reports an error, or returns a token that no rule of the grammar takes.
    Fails,
    /// The parser sees the end of the input, so all the rest is skipped.
    Ends,
}

pub(super) struct RuleAction<'a> {
    /// The error follows "it".
    pub effect: Result<Effect, String>,
    /// How the action may do more than its effect. Each follows the rule as its subject.
    pub doubts: Vec<String>,
    /// The grammar's tokens that it mentions.
    pub tokens: Vec<&'a str>,
}

pub(super) struct Actions<'a> {
    code: Code<'a>,
    /// The effect of returning each name.
    values: FxHashMap<String, Effect>,
    token_prefix: String,
    literals: FxHashSet<String>,
    moving_text: FxHashSet<&'a str>,
    changing_condition: FxHashSet<&'a str>,
}

impl<'a> Actions<'a> {
    pub fn new(file: &'a LexFile<'a>, grammar: &YaccFile) -> Actions<'a> {
        let prefixed = |name: &str| format!("{}{name}", grammar.token_prefix);
        let mut values = FxHashMap::default();
        values.extend(["0", "YY_NULL", "EOF"].map(|name| (name.to_owned(), Effect::Ends)));
        values.insert(prefixed("YYEOF"), Effect::Ends);
        values.extend(["YYerror", "YYUNDEF"].map(|name| (prefixed(name), Effect::Fails)));
        // An end token that the rules use is an ordinary one, and so comes later.
        let rules: FxHashSet<_> = grammar.alternatives.iter().map(|it| &it.rule).collect();
        let tokens = grammar.spellings().filter(|it| !rules.contains(it));
        let ends = grammar.end_tokens.iter().map(|it| (it, Effect::Ends));
        for (token, effect) in ends.chain(tokens.map(|it| (it, Effect::Returns(it.clone())))) {
            if let SymbolSpelling::Name(name) = token {
                values.insert(prefixed(name), effect);
            }
        }
        let code =
            Code::read(file, |name| values.contains_key(name) || MOVING_TEXT.contains(&name));
        Actions {
            moving_text: code.reaching(MOVING_TEXT),
            changing_condition: code.reaching(CHANGING_CONDITION),
            token_prefix: grammar.token_prefix.clone(),
            literals: grammar.literals(),
            code,
            values,
        }
    }

    pub fn read(&self, action: &'a str) -> RuleAction<'_> {
        let [first, last] = [DefinitionChoice::First, DefinitionChoice::Last].map(|definition| {
            let (mut doubts, mut tokens) = (Vec::new(), Vec::new());
            let expanded = self.code.expanded(action, definition);
            let effect =
                expanded.ok_or("has macros that are too large".to_owned()).and_then(|it| {
                    let words: Vec<&str> = it.iter().map(|word| &**word).collect();
                    tokens = self.mentioned(&words);
                    self.effect(&words, &mut doubts)
                });
            RuleAction { effect, doubts, tokens }
        });
        if first.effect == last.effect {
            return first;
        }
        RuleAction { effect: Err("uses a macro that has several definitions".to_owned()), ..first }
    }

    fn mentioned(&self, words: &[&str]) -> Vec<&str> {
        let mut seen = FxHashSet::default();
        let names = words.iter().filter_map(|&word| match self.named(word)? {
            Effect::Returns(SymbolSpelling::Name(name)) => Some(&**name),
            _ => None,
        });
        names.filter(|&name| seen.insert(name)).collect()
    }

    fn effect(&self, words: &[&str], doubts: &mut Vec<String>) -> Result<Effect, String> {
        if calls(words).any(|it| self.moving_text.contains(it)) {
            return Err("reads or gives back text in its action".to_owned());
        }
        let changes_condition = calls(words).any(|it| self.changing_condition.contains(it));
        let statements = statements(words);
        let mut returned = Vec::new();
        for statement in statements.iter().filter(|it| it.words[0] == "return") {
            let effect = self.value(&statement.words[1..], doubts);
            returned.push((effect.ok_or("does not return one known token")?, statement.is_certain));
        }
        let is_token = |it: &&(Effect, bool)| !matches!(it.0, Effect::Fails | Effect::Ends);
        if let Some((token, _)) = returned.iter().find(is_token) {
            if returned.iter().filter(is_token).any(|(other, _)| other != token) {
                return Err("does not return one known token".to_owned());
            }
            if returned.iter().any(|it| it.0 != *token) || !returned.iter().any(|it| it.1) {
                doubts.push("returns its token only on a condition, and here always".to_owned());
            }
            if changes_condition {
                let advice = "See the recipe for strings with code inside";
                doubts.push(format!("enters a start condition. {advice}"));
            }
            return Ok(token.clone());
        }
        let certain = statements.iter().filter(|it| it.is_certain);
        let called: Vec<_> = certain.flat_map(|it| calls(it.words).chain(&it.words[..1])).collect();
        if called.iter().any(|it| FAILING.contains(it)) {
            return Ok(Effect::Fails);
        }
        if let Some(name) = called.iter().find(|it| it.to_lowercase().ends_with("error")) {
            doubts.push(format!("is taken for an error, as it uses `{name}`"));
            return Ok(Effect::Fails);
        }
        if let Some((effect, true)) = returned.first() {
            return Ok(effect.clone());
        }
        let goes_elsewhere = changes_condition || words.contains(&"goto");
        if goes_elsewhere || !returned.is_empty() || !self.mentioned(words).is_empty() {
            return Err("does more than skip its text".to_owned());
        }
        match statements.iter().find(|it| it.looks_like_macro()) {
            Some(it) => Err(format!("uses `{}`, which may be a macro that returns", it.words[0])),
            None => Ok(Effect::Skips),
        }
    }

    /// The effect of returning an expression.
    fn value(&self, expression: &[&str], doubts: &mut Vec<String>) -> Option<Effect> {
        let mut words = Vec::new();
        for &word in expression {
            words.push(word);
            // A namespace of C++ is dropped.
            if words.ends_with(&[":", ":"]) {
                words.truncate(words.len().saturating_sub(3));
            }
        }
        let plain = match *without_casts(&words) {
            ["yytext", "[", "0", "]"] | ["*", "yytext"] => Some(Effect::ReturnsFirstCharacter),
            [word] | ["symbol_type", "(", word, "," | ")", ..] => self.token(word),
            [function, "(", ..] if function.starts_with("make_") => self.token(function),
            _ => None,
        };
        plain.or_else(|| {
            let tokens =
                words.iter().filter(|&&it| it != "0").filter_map(|&it| Some((it, self.token(it)?)));
            let has_first = words.windows(3).any(|it| it == ["yytext", "[", "0"])
                || words.windows(2).any(|it| it == ["*", "yytext"]);
            let mut parts =
                tokens.chain(has_first.then_some(("yytext[0]", Effect::ReturnsFirstCharacter)));
            let (only, effect) = parts.next().filter(|_| parts.next().is_none())?;
            doubts.push(format!("is taken to return {only}, which is only part of its value"));
            Some(effect)
        })
    }

    fn token(&self, word: &str) -> Option<Effect> {
        let Some(inside) = word.strip_prefix('\'') else { return self.named(word).cloned() };
        Some(match quoted('\'', inside)?.0 {
            text if text == "\0" => Effect::Ends,
            text if self.literals.contains(&text) => Effect::Returns(SymbolSpelling::Char(text)),
            _ => Effect::Fails,
        })
    }

    /// In C++, Bison has a function `make_NAME` for each token.
    fn named(&self, word: &str) -> Option<&Effect> {
        let made = || Some(format!("{}{}", self.token_prefix, word.strip_prefix("make_")?));
        self.values.get(word).or_else(|| self.values.get(&made()?))
    }
}

fn without_casts<'w>(mut words: &'w [&'w str]) -> &'w [&'w str] {
    for _ in 0..crate::limits::NESTING {
        let ["(", rest @ ..] = words else { break };
        words = match enclosed(rest) {
            (inside, []) => inside,
            (cast, value) if cast.iter().all(|it| it.starts_with(is_in_name)) => value,
            _ => break,
        };
    }
    words
}

/// A statement that holds no other.
struct Statement<'s> {
    /// There is at least one.
    words: &'s [&'s str],
    /// It runs whenever the action does, unless an earlier one returns.
    is_certain: bool,
}

impl Statement<'_> {
    fn looks_like_macro(&self) -> bool {
        match *self.words {
            ["break" | "continue"] => false,
            [name] => name.starts_with(is_in_name),
            [name, "(", ..] => is_in_capitals(name),
            _ => false,
        }
    }
}

fn statements<'s>(mut rest: &'s [&'s str]) -> Vec<Statement<'s>> {
    let mut statements = Vec::new();
    // Whether the next statement depends on a condition, and the same for each open block.
    let (mut is_conditional, mut blocks) = (false, Vec::new());
    let (mut has_loop, mut may_have_left) = (false, false);
    while let [word, after @ ..] = rest {
        let start = std::mem::replace(&mut rest, after);
        match *word {
            "if" | "while" | "for" | "switch" | "catch" => {
                has_loop |= matches!(*word, "while" | "for" | "switch");
                rest = enclosed(after.get(1..).unwrap_or_default()).1;
                is_conditional = true;
            }
            "else" => is_conditional = true,
            "case" | "default" => {
                rest = after.splitn(2, |&it| it == ":").nth(1).unwrap_or_default()
            }
            "do" | "try" | "%" => {}
            "{" => blocks.push(is_conditional),
            ";" | "}" => {
                blocks.truncate(blocks.len().saturating_sub(usize::from(*word == "}")));
                is_conditional = blocks.last() == Some(&true);
            }
            _ => {
                let end = start.iter().position(|it| matches!(*it, ";" | "{" | "}"));
                let words;
                (words, rest) = start.split_at(end.unwrap_or(start.len()));
                statements.push(Statement { words, is_certain: !is_conditional && !may_have_left });
                may_have_left |=
                    *word == "goto" || matches!(*word, "break" | "continue") && !has_loop;
            }
        }
    }
    statements
}
