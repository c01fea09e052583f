//! Parses a grammar file and its declarations other than rules and blocks.

use lrmend::TextRange;

use super::ast::{Delimiters, GrammarFile, Sort, TokenDecl, TokenSpelling};
use super::blocks::block;
use super::cursor::{NotationCursor, NotationResult};
use super::rules::{at_rule_head, rule};
use super::scanner::{Kind, scan};
use crate::error::GrammarError;
use crate::limits;

/// Reports the first syntax error of each declaration.
pub(crate) fn parse(text: &str) -> Result<GrammarFile, Vec<GrammarError>> {
    if text.len() > limits::TEXT {
        let message = format!("the grammar is over the limit of {} bytes", limits::TEXT);
        return Err(vec![GrammarError::new(TextRange::default(), message)]);
    }
    let cursor = &mut NotationCursor::new(scan(text).map_err(|error| vec![error])?);
    let (mut file, mut errors) = (GrammarFile::default(), Vec::new());
    while !cursor.at(Kind::End) && errors.len() < limits::FAULTS {
        let start = cursor.position;
        let is_block = cursor.peek(1).kind == Kind::Mark('{');
        if let Err(error) = declaration(cursor, &mut file) {
            errors.push(*error);
            let closer = if is_block { '}' } else { ';' };
            let resumes = |cursor: &NotationCursor| cursor.position > start && at_rule_head(cursor);
            while !(cursor.at(Kind::End) || resumes(cursor) || cursor.eat(closer)) {
                cursor.advance();
            }
        }
    }
    if errors.is_empty() { Ok(file) } else { Err(errors) }
}

fn declaration(cursor: &mut NotationCursor, file: &mut GrammarFile) -> NotationResult<()> {
    if cursor.peek(1).kind == Kind::Mark('{') {
        return block(cursor, file);
    }
    // A keyword is one only before a name, so that a rule may be called `token` or `start`.
    let names_kind = cursor.is_word(1, "as") && cursor.peek(2).kind == Kind::Word;
    let has_keyword = cursor.peek(1).kind == Kind::Word && !names_kind;
    let mut keyword = |word| has_keyword && cursor.eat_word(word);
    if keyword("token") {
        file.tokens.push(token(cursor, false)?);
    } else if keyword("trivia") {
        file.tokens.push(token(cursor, true)?);
    } else if keyword("node") {
        file.nodes.push(cursor.advance());
    } else if keyword("dialect") {
        file.dialects.push(cursor.advance());
    } else if keyword("choice") {
        file.rules.push(rule(cursor, Some(Sort::Choice), false)?);
    } else if keyword("inline") {
        file.rules.push(rule(cursor, Some(Sort::Inline), false)?);
    } else {
        let is_start = keyword("start");
        file.rules.push(rule(cursor, None, is_start)?);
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
            return Ok(TokenDecl { name, is_trivia, display, reading_of, sample, spelling });
        }
    }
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
