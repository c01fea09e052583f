//! Parses rules and their expressions.

use lrmend::raw::Test;

use super::ast::{
    ANY_TOKEN_BUT, Alternative, ConditionDecl, Expr, ExprKind, Name, RuleDecl, Sort, Switch, Term,
};
use super::cursor::{NotationCursor, NotationResult};
use super::scanner::Kind;
use crate::error::GrammarError;
use crate::limits;

/// Parses from the rule's name to just before its `;`. `sort` is that of a keyword before it.
/// Also returns whether it has `|=`, and so adds to another rule.
pub(super) fn rule(
    cursor: &mut NotationCursor,
    sort: Option<Sort>,
    is_start: bool,
    may_add: bool,
) -> NotationResult<(RuleDecl, bool)> {
    let name = cursor.expect(Kind::Word, "a declaration")?;
    let mut parameters = Vec::new();
    if cursor.eat('<') {
        while parameters.is_empty() || cursor.eat(',') {
            parameters.push(cursor.expect(Kind::Word, "the name of a parameter")?);
        }
        cursor.expect_mark('>')?;
    }
    let display = cursor.take(Kind::Display).map(|display| display.text);
    let kind = match cursor.eat_word("as") {
        true => Some(cursor.expect(Kind::Word, "the name of a node")?),
        false => None,
    };
    let adds = may_add && display.is_none() && kind.is_none() && cursor.eat('|');
    cursor.expect_mark('=')?;
    let makes_node = kind.is_some() || name.text.starts_with(|c: char| c.is_ascii_uppercase());
    let sort = sort.unwrap_or(if makes_node { Sort::Node } else { Sort::Transparent });
    let alternatives = alternatives(cursor, 0)?;
    Ok((RuleDecl { sort, is_start, name, parameters, display, kind, alternatives }, adds))
}

/// Whether the next rule starts here, which inside a rule means that a `;` is missing.
pub(super) fn at_rule_head(cursor: &NotationCursor) -> bool {
    let keywords = ["token", "trivia", "start", "choice", "inline"];
    let is_head = |name| {
        let equals = name + 1 + usize::from(cursor.peek(name + 1).kind == Kind::Display);
        cursor.peek(name).kind == Kind::Word && cursor.peek(equals).kind == Kind::Mark('=')
    };
    is_head(0) || keywords.iter().any(|keyword| cursor.is_word(0, keyword)) && is_head(1)
}

fn alternatives(cursor: &mut NotationCursor, depth: usize) -> NotationResult<Vec<Alternative>> {
    let mut alternatives = vec![alternative(cursor, depth)?];
    while cursor.eat('|') {
        alternatives.push(alternative(cursor, depth)?);
    }
    Ok(alternatives)
}

fn alternative(cursor: &mut NotationCursor, depth: usize) -> NotationResult<Alternative> {
    let first = cursor.peek(0).range;
    let mut conditions = Vec::new();
    while !at_switches(cursor) && cursor.eat('[') {
        conditions.push(condition(cursor)?);
    }
    let mut terms = Vec::new();
    while at_term(cursor) {
        terms.push(term(cursor, depth)?);
    }
    if cursor.at(Kind::Display) || cursor.at(Kind::Pattern) {
        return Err(cursor.expected("a name or a literal"));
    }
    let has_level = !at_reduce(cursor) && cursor.eat('%');
    let level = has_level.then(|| cursor.atom("a precedence word or a token")).transpose()?;
    let mut reduces_before = Vec::new();
    if at_reduce(cursor) {
        cursor.position += 2;
        while cursor.at_atom() && !at_rule_head(cursor) {
            reduces_before.push(cursor.atom("a token")?);
        }
    }
    let hook = cursor.eat('@').then(|| cursor.expect(Kind::Word, "a hook's name")).transpose()?;
    Ok(Alternative { conditions, terms, level, reduces_before, hook, range: cursor.since(first) })
}

/// Parses from after the `[`.
fn condition(cursor: &mut NotationCursor) -> NotationResult<ConditionDecl> {
    let is_negated = cursor.peek(1).kind == Kind::Word && cursor.eat_word("not");
    let name = cursor.expect(Kind::Word, "the name of a dialect or a context")?;
    let pattern = cursor.take(Kind::Pattern);
    let message = cursor.take(Kind::Display).map(|message| message.text);
    cursor.expect_mark(']')?;
    Ok(ConditionDecl { name, is_negated, pattern, message })
}

/// Only with a token after it is `%reduce` a mark, and not a precedence word.
fn at_reduce(cursor: &NotationCursor) -> bool {
    cursor.at(Kind::Mark('%'))
        && cursor.is_word(1, "reduce")
        && matches!(cursor.peek(2).kind, Kind::Word | Kind::Literal)
}

fn at_switches(cursor: &NotationCursor) -> bool {
    cursor.at(Kind::Mark('[')) && matches!(cursor.peek(1).kind, Kind::Mark('+' | '-'))
}

fn switches(cursor: &mut NotationCursor) -> NotationResult<Vec<Switch>> {
    let mut switches = Vec::new();
    if at_switches(cursor) {
        cursor.advance();
        while let Kind::Mark(sign @ ('+' | '-')) = cursor.peek(0).kind {
            cursor.advance();
            let name = cursor.expect(Kind::Word, "the name of a context")?;
            switches.push(Switch { name, is_on: sign == '+' });
        }
        cursor.expect_mark(']')?;
    }
    Ok(switches)
}

fn at_term(cursor: &NotationCursor) -> bool {
    match cursor.peek(0).kind {
        Kind::Word => !at_rule_head(cursor),
        Kind::Literal | Kind::Mark('(' | '~') => true,
        Kind::Mark('[') => at_switches(cursor),
        Kind::Mark('%') => cursor.is_word(1, "shift") || guard_at(cursor).is_some(),
        _ => false,
    }
}

/// The guard after a `%`. Only with a term after it is the word a mark, and not a precedence word.
fn guard_at(cursor: &NotationCursor) -> Option<Test> {
    let guards = [("same_line", Test::SameLine), ("adjacent", Test::Adjacent)];
    let (_, guard) = guards.into_iter().find(|(word, _)| cursor.is_word(1, word))?;
    matches!(cursor.peek(2).kind, Kind::Word | Kind::Literal | Kind::Mark('(' | '%' | '~'))
        .then_some(guard)
}

fn term(cursor: &mut NotationCursor, mut depth: usize) -> NotationResult<Term> {
    let (switches, mut prefers_shift, mut guard) = (switches(cursor)?, false, None);
    while cursor.at(Kind::Mark('%')) && at_term(cursor) {
        prefers_shift |= cursor.is_word(1, "shift");
        guard = guard.max(guard_at(cursor));
        cursor.position += 2;
    }
    let mut label = None;
    if cursor.at(Kind::Word) && cursor.peek(1).kind == Kind::Mark(':') {
        label = Some(cursor.advance());
        cursor.advance();
    }
    let mut expr = primary(cursor, depth + 1)?;
    depth += height(&expr);
    loop {
        let wrap = match cursor.peek(0).kind {
            Kind::Mark('?') => ExprKind::Optional,
            Kind::Mark('*') => ExprKind::Star,
            Kind::Mark('+') => ExprKind::Plus,
            _ => return Ok(Term { switches, prefers_shift, guard, label, expr }),
        };
        depth += 1;
        check_depth(cursor, depth)?;
        let range = expr.range.cover(cursor.advance().range);
        expr = Expr { kind: wrap(Box::new(expr)), range };
    }
}

fn primary(cursor: &mut NotationCursor, depth: usize) -> NotationResult<Expr> {
    check_depth(cursor, depth)?;
    let first = cursor.peek(0).range;
    let kind = if let Some(literal) = cursor.take(Kind::Literal) {
        ExprKind::Literal(literal.text)
    } else if cursor.eat('(') {
        let alternatives = alternatives(cursor, depth)?;
        cursor.expect_mark(')')?;
        ExprKind::Group(alternatives)
    } else if cursor.eat('~') {
        ExprKind::Reference(Name { text: ANY_TOKEN_BUT.to_owned(), range: first }, tokens(cursor)?)
    } else {
        let name = cursor.expect(Kind::Word, "a name, a literal or `(`")?;
        let mut arguments = Vec::new();
        if cursor.eat('<') {
            while arguments.is_empty() || cursor.eat(',') {
                arguments.push(argument(cursor, depth)?);
            }
            cursor.expect_mark('>')?;
        }
        ExprKind::Reference(name, arguments)
    };
    Ok(Expr { kind, range: cursor.since(first) })
}

/// One token, or several in parentheses with `|` between them.
fn tokens(cursor: &mut NotationCursor) -> NotationResult<Vec<Expr>> {
    let (is_group, mut tokens) = (cursor.eat('('), Vec::new());
    while tokens.is_empty() || (is_group && cursor.eat('|')) {
        tokens.push(cursor.atom("a token")?.into());
    }
    if is_group {
        cursor.expect_mark(')')?;
    }
    Ok(tokens)
}

fn argument(cursor: &mut NotationCursor, depth: usize) -> NotationResult<Expr> {
    let first = cursor.peek(0).range;
    let mut alternatives = alternatives(cursor, depth)?;
    if let [Alternative { conditions, terms, level: None, reduces_before, hook: None, .. }] =
        &mut *alternatives
        && let [Term { switches, prefers_shift: false, guard: None, label: None, .. }] = &**terms
        && conditions.is_empty()
        && reduces_before.is_empty()
        && switches.is_empty()
    {
        return Ok(terms.remove(0).expr);
    }
    Ok(Expr { kind: ExprKind::Group(alternatives), range: cursor.since(first) })
}

/// Suffixes deepen a tree after its inside has been parsed, so they need its height.
fn height(expr: &Expr) -> usize {
    1 + expr.children().into_iter().map(height).max().unwrap_or(0)
}

fn check_depth(cursor: &NotationCursor, depth: usize) -> NotationResult<()> {
    if depth <= limits::NESTING {
        return Ok(());
    }
    let message = format!("this is nested deeper than the limit of {}", limits::NESTING);
    let error = GrammarError::new(cursor.peek(0).range, message);
    Err(Box::new(error.with_help("move a part into a rule of its own")))
}
