//! Takes the tokens' patterns from a lex file.

use regex_syntax::hir::{Hir, HirKind};
use rustc_hash::FxHashSet;

use super::lex_action::{Effect, after_action, changes_condition, effect, words};
use super::lex_pattern::{Definitions, split, translate};
use super::reader::YaccFile;
use super::scanner::{Spelling, after_code, after_comment, after_line};
use crate::limits;

#[derive(Default)]
pub(super) struct Lexer {
    /// In the order of their first rules. `None` is trivia.
    pub tokens: Vec<(Option<Spelling>, Text)>,
    pub is_caseless: bool,
}

pub(super) struct Text {
    pub pattern: String,
    /// The pattern's text, if it has only one.
    pub literal: Option<String>,
}

struct Rule<'r> {
    line: usize,
    pattern: &'r str,
    /// It applies where no start condition has been entered.
    is_initial: bool,
    action: &'r str,
}

/// Adds a note for each rule that is not taken.
pub(super) fn read(text: &str, file: &YaccFile, notes: &mut Vec<String>) -> Lexer {
    if text.len() > limits::TEXT {
        notes.push(format!("Left out: the lex file, which is over {} bytes.", limits::TEXT));
        return Lexer::default();
    }
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let (mut lexer, mut definitions) = (Lexer::default(), Definitions::default());
    let mut rules = rules(&text, definitions_section(&text, &mut definitions, &mut lexer));
    if rules.is_empty() {
        notes.push("The lex file has no rules after a `%%`.".to_owned());
    }
    if rules.len() > limits::LEX_RULES {
        notes.push(format!(
            "Left out: all rules of the lexer after the first {}.",
            limits::LEX_RULES
        ));
        rules.truncate(limits::LEX_RULES);
    }
    let heads: FxHashSet<_> = file.alternatives.iter().map(|it| &it.rule).collect();
    let tokens =
        file.spellings().filter(|it| matches!(it, Spelling::Name(_)) && !heads.contains(it));
    let tokens = tokens.collect();
    for rule in rules {
        let Rule { line, pattern, action, .. } = rule;
        match lexer.take(&rule, &definitions, &tokens) {
            Err(why) => notes.push(format!(
                "Left out: `{pattern}` on line {line} of the lexer{}. It {why}.",
                purpose(action, &tokens)
            )),
            Ok(()) if words(action).iter().any(|word| changes_condition(word)) => notes.push(format!(
                "`{pattern}` on line {line} of the lexer enters a start condition. See the recipe for strings with code inside."
            )),
            Ok(()) => {}
        }
    }
    for (_, text) in lexer.tokens.iter_mut().filter(|_| lexer.is_caseless) {
        text.pattern.insert_str(0, "(?i)");
    }
    lexer
}

/// Names the tokens that an action mentions, which then need patterns from elsewhere.
fn purpose(action: &str, tokens: &FxHashSet<&Spelling>) -> String {
    let mut names = words(action);
    names.retain(|&it| tokens.contains(&Spelling::Name(it.to_owned())));
    names.dedup();
    if names.is_empty() { String::new() } else { format!(", for {}", names.join(" or ")) }
}

impl Lexer {
    fn take(
        &mut self,
        rule: &Rule<'_>,
        definitions: &Definitions<'_>,
        tokens: &FxHashSet<&Spelling>,
    ) -> Result<(), &'static str> {
        if !rule.is_initial {
            return Err("needs a start condition");
        }
        if rule.pattern == "<<EOF>>" {
            return Err("matches the end of the file");
        }
        let token = match effect(rule.action, tokens)? {
            Effect::ReturnsCharacter => return Ok(()),
            Effect::Skips if rule.pattern == "." => return Err("would hide unknown text"),
            Effect::Skips => None,
            Effect::Returns(token) => Some(token),
        };
        let mut pattern = translate(rule.pattern, definitions)?;
        let parse = |pattern: &str| regex_syntax::parse(pattern).map_err(|_| "is malformed");
        let mut hir = parse(&pattern)?;
        // Lex never takes an empty match, so there `x*` is `x+`.
        if matches!(hir.kind(), HirKind::Repetition(_)) && pattern.ends_with('*') {
            pattern.replace_range(pattern.len() - 1.., "+");
            hir = parse(&pattern)?;
        }
        if hir.properties().minimum_len() == Some(0) {
            return Err("can match the empty text");
        }
        let literal = literal(&hir);
        match (self.tokens.iter_mut().find(|known| known.0 == token), token) {
            (_, Some(Spelling::Char(text))) if literal.as_ref() == Some(&text) => {}
            (_, Some(Spelling::Char(_))) => return Err("is another spelling of a literal"),
            (Some((_, text)), _) => {
                text.pattern.extend(["|", &pattern]);
                text.literal = None;
            }
            (None, token) => self.tokens.push((token, Text { pattern, literal })),
        }
        Ok(())
    }
}

fn literal(hir: &Hir) -> Option<String> {
    match hir.kind() {
        HirKind::Literal(bytes) => String::from_utf8(bytes.0.to_vec()).ok(),
        HirKind::Capture(group) => literal(&group.sub),
        _ => None,
    }
}

/// Returns the text after the first `%%`.
fn definitions_section<'t>(
    mut rest: &'t str,
    definitions: &mut Definitions<'t>,
    lexer: &mut Lexer,
) -> &'t str {
    while !rest.is_empty() && !rest.starts_with("%%") {
        if let Some(after) = after_block(rest) {
            rest = after;
            continue;
        }
        let line = rest.lines().next().unwrap_or(rest);
        if line.starts_with("%option") {
            lexer.is_caseless |=
                line.split_whitespace().any(|it| matches!(it, "case-insensitive" | "caseless"));
        } else if let Some((name, pattern)) = line.split_once([' ', '\t']) {
            definitions.insert(name, split(pattern.trim_start()).0);
        }
        rest = after_line(rest);
    }
    after_line(rest)
}

/// The text after the code or comment at the start of `rest`. One that is not closed takes it all.
fn after_block(rest: &str) -> Option<&str> {
    let after = match rest.trim_start_matches([' ', '\t']) {
        comment if comment.starts_with("/*") => after_comment(comment),
        code if code.starts_with("%{") => after_code(&code[2..], true),
        code => after_code(code.strip_prefix("%top")?.trim_start().strip_prefix('{')?, false),
    };
    Some(after.map_or("", after_line))
}

fn rules<'t>(text: &'t str, mut rest: &'t str) -> Vec<Rule<'t>> {
    let (mut rules, mut scopes) = (Vec::new(), Vec::new());
    let (mut line, mut counted) = (1, 0);
    while !rest.is_empty() && !rest.starts_with("%%") {
        if let Some(after) = after_block(rest) {
            rest = after;
            continue;
        }
        // Outside a `<condition>{ … }`, an indented line is code.
        let start = if scopes.is_empty() { rest } else { rest.trim_start_matches([' ', '\t']) };
        let (conditions, after) = conditions(start);
        let is_initial = conditions.or(scopes.last().copied()).unwrap_or(true);
        let (pattern, after) = split(after);
        match pattern {
            "" => {}
            "{" if conditions.is_some() => scopes.push(is_initial),
            "}" => _ = scopes.pop(),
            _ => {
                let offset = text.len() - rest.len();
                (line, counted) = (line + text[counted..offset].matches('\n').count(), offset);
                rest = after_action(after);
                let action = after[..after.len() - rest.len()].trim();
                rules.push(Rule { line, pattern, is_initial, action });
                continue;
            }
        }
        rest = after_line(after);
    }
    for index in (1..rules.len()).rev() {
        if words(rules[index - 1].action) == ["|"] {
            rules[index - 1].action = rules[index].action;
        }
    }
    rules
}

/// Whether the `<A,B>` at the start of a rule, if it has one, includes the initial condition.
fn conditions(rule: &str) -> (Option<bool>, &str) {
    let is_listed = |it: char| it.is_ascii_alphanumeric() || "_,*".contains(it);
    let Some(inside) = rule.strip_prefix('<') else { return (None, rule) };
    let (names, after) = inside.split_at(inside.find(|it| !is_listed(it)).unwrap_or(0));
    let is_initial = names.split(',').any(|name| matches!(name, "INITIAL" | "*"));
    after.strip_prefix('>').map_or((None, rule), |after| (Some(is_initial), after))
}
