//! Parses a grammar file and all its declarations other than rules.

use lrmend::raw::Role;
use lrmend::{Associativity, TextRange};

use super::ast::{Atom, EditorDecl, File, LevelDecl, RecoveryDecl, Sort, Spelling, TokenDecl};
use super::cursor::{Cursor, Parsed};
use super::rules::{at_rule_head, rule};
use super::scanner::{Kind, scan};
use crate::error::GrammarError;
use crate::limits;

/// Reports the first syntax error of each declaration.
pub(crate) fn parse(text: &str) -> Result<File, Vec<GrammarError>> {
    if text.len() > limits::TEXT {
        let message = format!("the grammar is over the limit of {} bytes", limits::TEXT);
        return Err(vec![GrammarError::new(TextRange::default(), message)]);
    }
    let cursor = &mut Cursor::new(scan(text).map_err(|error| vec![error])?);
    let (mut file, mut errors) = (File::default(), Vec::new());
    while !cursor.at(Kind::End) && errors.len() < limits::FAULTS {
        let start = cursor.position;
        let is_block = cursor.peek(1).kind == Kind::Mark('{');
        if let Err(error) = declaration(cursor, &mut file) {
            errors.push(*error);
            let closer = if is_block { '}' } else { ';' };
            let resumes = |cursor: &Cursor| cursor.position > start && at_rule_head(cursor);
            while !(cursor.at(Kind::End) || resumes(cursor) || cursor.eat(closer)) {
                cursor.advance();
            }
        }
    }
    if errors.is_empty() { Ok(file) } else { Err(errors) }
}

fn declaration(cursor: &mut Cursor, file: &mut File) -> Parsed<()> {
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

fn token(cursor: &mut Cursor, is_trivia: bool) -> Parsed<TokenDecl> {
    let name = cursor.advance();
    let display = cursor.take(Kind::Display).map(|display| display.text);
    let (mut reading_of, mut sample, mut spelling) = (None, None, Spelling::External);
    loop {
        if reading_of.is_none() && cursor.eat_word("as") {
            reading_of = Some(cursor.expect(Kind::Word, "the name of a token")?);
        } else if sample.is_none() && cursor.eat_word("sample") {
            sample = Some(cursor.expect(Kind::Literal, "a literal")?);
        } else if matches!(spelling, Spelling::External) && cursor.eat('=') {
            spelling = match cursor.take(Kind::Literal) {
                Some(literal) => Spelling::Literal(literal),
                None => Spelling::Pattern(cursor.expect(Kind::Pattern, "a pattern or a literal")?),
            };
        } else {
            return Ok(TokenDecl { name, is_trivia, display, reading_of, sample, spelling });
        }
    }
}

fn block(cursor: &mut Cursor, file: &mut File) -> Parsed<()> {
    let entry: fn(&mut Cursor, &mut File) -> Parsed<()> = if cursor.eat_word("precedence") {
        |cursor, file| level(cursor).map(|level| file.levels.push(level))
    } else if cursor.eat_word("recovery") {
        |cursor, file| recovery(cursor).map(|hint| file.recovery.push(hint))
    } else if cursor.eat_word("editor") {
        |cursor, file| editor(cursor).map(|hint| file.editor.push(hint))
    } else {
        return Err(cursor.expected("`precedence`, `recovery` or `editor`"));
    };
    cursor.expect_mark('{')?;
    while !cursor.eat('}') {
        entry(cursor, file)?;
        cursor.expect_mark(';')?;
    }
    Ok(())
}

fn level(cursor: &mut Cursor) -> Parsed<LevelDecl> {
    let first = cursor.peek(0).range;
    let associativity = if cursor.eat_word("left") {
        Some(Associativity::Left)
    } else if cursor.eat_word("right") {
        Some(Associativity::Right)
    } else if cursor.eat_word("none") {
        Some(Associativity::None)
    } else if cursor.eat_word("runtime") {
        None
    } else {
        return Err(cursor.expected("`left`, `right`, `none`, `runtime` or `}`"));
    };
    let fixed = match associativity {
        Some(associativity) => Some((associativity, number(cursor, "a level", u16::MAX)?)),
        None => None,
    };
    Ok(LevelDecl { fixed, members: atoms(cursor)?, range: cursor.since(first) })
}

fn recovery(cursor: &mut Cursor) -> Parsed<RecoveryDecl> {
    Ok(if cursor.eat_word("pair") {
        RecoveryDecl::Pair(cursor.atom("an opening token")?, cursor.atom("a closing token")?)
    } else if cursor.eat_word("terminator") {
        RecoveryDecl::Role(Role::Terminator, atoms(cursor)?)
    } else if cursor.eat_word("separator") {
        RecoveryDecl::Role(Role::Separator, atoms(cursor)?)
    } else if cursor.eat_word("outdent") {
        RecoveryDecl::Role(Role::Outdent, atoms(cursor)?)
    } else if cursor.eat_word("insert") {
        RecoveryDecl::InsertCost(cost(cursor)?, atoms(cursor)?)
    } else if cursor.eat_word("delete") {
        RecoveryDecl::DeleteCost(cost(cursor)?, atoms(cursor)?)
    } else {
        let entries = "`pair`, `terminator`, `separator`, `outdent`, `insert`, `delete` or `}`";
        return Err(cursor.expected(entries));
    })
}

fn editor(cursor: &mut Cursor) -> Parsed<EditorDecl> {
    if cursor.eat_word("symbol") {
        Ok(EditorDecl::Symbol {
            kind: cursor.expect(Kind::Word, "a kind of symbol")?,
            node: cursor.expect(Kind::Word, "the name of a node")?,
            label: cursor.expect(Kind::Word, "the label of the child that holds the name")?,
        })
    } else if cursor.eat_word("highlight") {
        let style = cursor.expect(Kind::Word, "a semantic token type")?;
        Ok(EditorDecl::Highlight { style, targets: atoms(cursor)? })
    } else {
        Err(cursor.expected("`symbol`, `highlight` or `}`"))
    }
}

fn cost(cursor: &mut Cursor) -> Parsed<u8> {
    if cursor.eat_word("never") {
        return Ok(u8::MAX);
    }
    Ok(number(cursor, "`never` or a cost", u16::from(u8::MAX) - 1)? as u8)
}

fn number(cursor: &mut Cursor, what: &str, max: u16) -> Parsed<u16> {
    let value = cursor.peek(0).text.parse().ok().filter(|&value| value <= max);
    let value = value.filter(|_| cursor.take(Kind::Number).is_some());
    value.ok_or_else(|| cursor.expected(&format!("{what} from 0 to {max}")))
}

fn atoms(cursor: &mut Cursor) -> Parsed<Vec<Atom>> {
    let mut atoms = Vec::new();
    while atoms.is_empty() || cursor.at(Kind::Word) || cursor.at(Kind::Literal) {
        atoms.push(cursor.atom("a name or a literal")?);
    }
    Ok(atoms)
}
