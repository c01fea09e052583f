//! Parses a grammar file and its declarations other than rules and blocks.

use lrmend::{TextRange, TextSize};

use super::ast::{Delimiters, Layer, Name, Sort, Switch, TokenDecl, TokenSpelling};
use super::blocks::block;
use super::cursor::{NotationCursor, NotationResult};
use super::rules::{at_rule_head, rule};
use super::scanner::{Kind, scan};
use crate::error::GrammarError;
use crate::limits;

/// Reports the first syntax error of each declaration. The text's first byte has the offset `origin`.
pub(super) fn parse(text: &str, origin: TextSize) -> Result<Layer, Vec<GrammarError>> {
    let cursor = &mut NotationCursor::new(scan(text, origin).map_err(|error| vec![*error])?);
    let (mut layer, mut errors) = (Layer::default(), Vec::new());
    while !cursor.at(Kind::End) && errors.len() < limits::FAULTS {
        let start = cursor.position;
        let overrides = has_keyword(cursor) && cursor.eat_word("override");
        let is_block = cursor.peek(1).kind == Kind::Mark('{');
        let parsed = match (is_block, overrides) {
            (true, true) => {
                let word = cursor.peek(0);
                layer.overridden_blocks.push(Name { text: word.text.clone(), range: word.range });
                block(cursor, &mut layer.own)
            }
            (true, false) => block(cursor, &mut layer.own),
            (false, _) => declaration(cursor, &mut layer, overrides),
        };
        if let Err(error) = parsed {
            errors.push(*error);
            let closer = if is_block { '}' } else { ';' };
            let resumes = |cursor: &NotationCursor| cursor.position > start && at_rule_head(cursor);
            while !(cursor.at(Kind::End) || resumes(cursor) || cursor.eat(closer)) {
                cursor.advance();
            }
        }
    }
    if errors.is_empty() { Ok(layer) } else { Err(errors) }
}

/// A keyword is one only before a name, so that a rule may be called `token` or `start`.
fn has_keyword(cursor: &NotationCursor) -> bool {
    let names_kind = cursor.is_word(1, "as") && cursor.peek(2).kind == Kind::Word;
    cursor.peek(1).kind == Kind::Word && !names_kind
}

fn declaration(
    cursor: &mut NotationCursor,
    layer: &mut Layer,
    overrides: bool,
) -> NotationResult<()> {
    if !overrides && cursor.peek(1).kind == Kind::Literal && cursor.eat_word("extends") {
        layer.bases.push(cursor.advance());
        return cursor.expect_mark(';');
    }
    let file = if overrides { &mut layer.overriding } else { &mut layer.own };
    let has_keyword = has_keyword(cursor);
    let mut keyword = |word| has_keyword && cursor.eat_word(word);
    if keyword("token") {
        file.tokens.push(token(cursor, false)?);
    } else if keyword("trivia") {
        file.tokens.push(token(cursor, true)?);
    } else if !overrides && keyword("node") {
        file.nodes.push(cursor.advance());
    } else if !overrides && keyword("dialect") {
        file.dialects.push(cursor.advance());
    } else if !overrides && keyword("context") {
        file.contexts.push(cursor.advance());
    } else if !overrides && keyword("with") {
        file.dialect_choices.push(Switch { name: cursor.advance(), is_on: true });
    } else if !overrides && keyword("without") {
        file.dialect_choices.push(Switch { name: cursor.advance(), is_on: false });
    } else {
        let (sort, is_start) = if keyword("choice") {
            (Some(Sort::Choice), false)
        } else if keyword("inline") {
            (Some(Sort::Inline), false)
        } else {
            (None, keyword("start"))
        };
        let may_add = !overrides && sort.is_none() && !is_start;
        match rule(cursor, sort, is_start, may_add)? {
            (rule, true) => layer.additions.push(rule),
            (rule, false) => file.rules.push(rule),
        }
    }
    cursor.expect_mark(';')
}

fn token(cursor: &mut NotationCursor, is_trivia: bool) -> NotationResult<TokenDecl> {
    let name = cursor.advance();
    let display = cursor.take(Kind::Display).map(|display| display.text);
    let (mut reading_of, mut sample, mut spelling) = (None, None, TokenSpelling::External);
    loop {
        if reading_of.is_none() && cursor.eat_word("as") {
            reading_of = Some(cursor.expect(Kind::Word, "the name of a token")?);
        } else if sample.is_none() && cursor.eat_word("sample") {
            sample = Some(cursor.expect(Kind::Literal, "a literal")?);
        } else if matches!(spelling, TokenSpelling::External) && cursor.eat('=') {
            spelling = self::spelling(cursor)?;
        } else {
            let starts_line = match &mut spelling {
                TokenSpelling::Pattern(pattern)
                | TokenSpelling::Delimited(Delimiters {
                    opener: pattern,
                    opener_is_pattern: true,
                    ..
                }) => take_line_anchor(pattern),
                _ => false,
            };
            return Ok(TokenDecl {
                name,
                is_trivia,
                display,
                reading_of,
                sample,
                spelling,
                starts_line,
            });
        }
    }
}

/// Takes a leading `^` off a pattern, and returns whether there was one.
fn take_line_anchor(pattern: &mut Name) -> bool {
    let Some(anchor) = ["^", "(?m)^"].into_iter().find(|it| pattern.text.starts_with(it)) else {
        return false;
    };
    pattern.text.drain(..anchor.len());
    pattern.range =
        TextRange::new(pattern.range.start() + TextSize::of(anchor), pattern.range.end());
    true
}

fn spelling(cursor: &mut NotationCursor) -> NotationResult<TokenSpelling> {
    let is_pattern = !cursor.at(Kind::Literal);
    let kind = if is_pattern { Kind::Pattern } else { Kind::Literal };
    let text = cursor.expect(kind, "a pattern or a literal")?;
    if !cursor.eat_word("until") {
        return Ok(if is_pattern {
            TokenSpelling::Pattern(text)
        } else {
            TokenSpelling::Literal(text)
        });
    }
    let fills_line = cursor.eat_word("line");
    let closer = cursor.expect(Kind::Literal, "the closer, as a literal")?;
    let is_nested = cursor.eat_word("nested");
    Ok(TokenSpelling::Delimited(Delimiters {
        opener: text,
        opener_is_pattern: is_pattern,
        closer,
        fills_line,
        is_nested,
    }))
}
