//! Parses the blocks of a grammar file, such as `precedence { … }`.

use lrmend::Associativity;
use lrmend::raw::TokenRole;

use super::ast::{
    Atom, BlockEntry, EditorDecl, GrammarFile, LayoutDecl, LevelDecl, LexerDecl, MistakeDecl, Name,
    RecoveryDecl, SignDecl, TargetDecl,
};
use super::cursor::{NotationCursor, NotationResult};
use super::scanner::Kind;

pub(super) fn block(cursor: &mut NotationCursor, file: &mut GrammarFile) -> NotationResult<()> {
    let entry: fn(&mut NotationCursor, &mut GrammarFile) -> NotationResult<()> =
        if cursor.eat_word("precedence") {
            |cursor, file| level(cursor).map(|level| file.levels.push(level))
        } else if cursor.eat_word("recovery") {
            |cursor, file| match cursor.eat_word("mistake") {
                true => mistake(cursor).map(|mistake| file.mistakes.push(mistake)),
                false => recovery(cursor).map(|hint| file.recovery.push(hint)),
            }
        } else if cursor.eat_word("editor") {
            |cursor, file| editor(cursor).map(|hint| file.editor.push(hint))
        } else if cursor.eat_word("lexer") {
            |cursor, file| ranged(cursor, lexer).map(|entry| file.lexer.push(entry))
        } else if cursor.eat_word("layout") {
            |cursor, file| ranged(cursor, layout).map(|entry| file.layout.push(entry))
        } else if cursor.eat_word("conflicts") {
            |cursor, file| ranged(cursor, preference).map(|entry| file.preferences.push(entry))
        } else if cursor.eat_word("targets") {
            |cursor, file| target(cursor).map(|target| file.targets.push(target))
        } else if cursor.eat_word("foreign") {
            |cursor, file| sign(cursor).map(|sign| file.signs.push(sign))
        } else {
            let blocks = "`lexer`, `layout`, `precedence`, `conflicts`, `targets`, `foreign`, \
                          `recovery` or `editor`";
            return Err(cursor.expected(blocks));
        };
    cursor.expect_mark('{')?;
    while !cursor.eat('}') {
        entry(cursor, file)?;
        cursor.expect_mark(';')?;
    }
    Ok(())
}

fn ranged<T>(
    cursor: &mut NotationCursor,
    parse: fn(&mut NotationCursor) -> NotationResult<T>,
) -> NotationResult<BlockEntry<T>> {
    let first = cursor.peek(0).range;
    Ok(BlockEntry { decl: parse(cursor)?, range: cursor.since(first) })
}

fn lexer(cursor: &mut NotationCursor) -> NotationResult<LexerDecl> {
    let is_verbatim = cursor.eat_word("verbatim");
    Ok(if is_verbatim || cursor.eat_word("contextual") {
        LexerDecl::Contextual { tokens: atoms(cursor)?, is_verbatim }
    } else if cursor.eat_word("split") {
        LexerDecl::Split(atoms(cursor)?)
    } else if cursor.eat_word("soft") {
        let mut keywords = vec![cursor.atom("a keyword")?];
        while !cursor.eat_word("as") {
            keywords.push(cursor.atom("a keyword or `as`")?);
        }
        let reading = cursor.atom("the name of a token")?;
        if cursor.eat_word("in") {
            let context = cursor.expect(Kind::Word, "the name of a context")?;
            LexerDecl::SoftInContext { keywords, reading, context }
        } else {
            LexerDecl::Soft { keywords, reading }
        }
    } else if cursor.eat_word("unless") {
        LexerDecl::Unless(cursor.atom("a token")?, cursor.expect(Kind::Pattern, "a pattern")?)
    } else if cursor.eat_word("caseless") {
        LexerDecl::Caseless(if cursor.at_atom() { atoms(cursor)? } else { Vec::new() })
    } else if cursor.eat_word("first") {
        LexerDecl::First(atoms(cursor)?)
    } else if cursor.eat_word("invalid") {
        LexerDecl::Invalid(cursor.expect(Kind::Pattern, "a pattern")?)
    } else {
        let entries = "`contextual`, `verbatim`, `split`, `soft`, `unless`, `caseless`, `first`, \
                       `invalid` or `}`";
        return Err(cursor.expected(entries));
    })
}

fn layout(cursor: &mut NotationCursor) -> NotationResult<LayoutDecl> {
    let token = |cursor: &mut NotationCursor| {
        cursor.expect(Kind::Word, "the name of a token").map(Atom::Word)
    };
    let clause = |cursor: &mut NotationCursor, word| {
        if cursor.eat_word(word) { atoms(cursor) } else { Ok(Vec::new()) }
    };
    Ok(if cursor.eat_word("newline") {
        LayoutDecl::Newline { token: token(cursor)?, after: clause(cursor, "after")? }
    } else if cursor.eat_word("ignore") {
        LayoutDecl::Ignore(atoms(cursor)?)
    } else if cursor.eat_word("join") {
        LayoutDecl::Join(atoms(cursor)?)
    } else if cursor.eat_word("indent") {
        LayoutDecl::Indent(token(cursor)?, token(cursor)?)
    } else if cursor.eat_word("automatic") {
        LayoutDecl::Automatic { token: token(cursor)?, before: clause(cursor, "before")? }
    } else {
        return Err(cursor.expected("`newline`, `ignore`, `join`, `indent`, `automatic` or `}`"));
    })
}

fn preference(cursor: &mut NotationCursor) -> NotationResult<Vec<Name>> {
    if !cursor.eat_word("prefer") {
        return Err(cursor.expected("`prefer` or `}`"));
    }
    let mut rules = Vec::new();
    while rules.is_empty() || cursor.at(Kind::Word) {
        rules.push(cursor.expect(Kind::Word, "the name of a rule")?);
    }
    Ok(rules)
}

fn target(cursor: &mut NotationCursor) -> NotationResult<TargetDecl> {
    let name = cursor.expect(Kind::Literal, "the name of a target in single quotes, or `}`")?;
    Ok(TargetDecl { name, members: if cursor.eat('=') { atoms(cursor)? } else { Vec::new() } })
}

fn sign(cursor: &mut NotationCursor) -> NotationResult<SignDecl> {
    let is_decisive = cursor.eat_word("sign");
    if !is_decisive && !cursor.eat_word("hint") {
        return Err(cursor.expected("`sign`, `hint` or `}`"));
    }
    let pattern = cursor.expect(Kind::Pattern, "a pattern")?;
    let message = cursor.expect(Kind::Display, "a message in double quotes")?.text;
    Ok(SignDecl { pattern, message, is_decisive })
}

fn level(cursor: &mut NotationCursor) -> NotationResult<LevelDecl> {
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

fn recovery(cursor: &mut NotationCursor) -> NotationResult<RecoveryDecl> {
    Ok(if cursor.eat_word("pair") {
        RecoveryDecl::Pair(cursor.atom("an opening token")?, cursor.atom("a closing token")?)
    } else if cursor.eat_word("terminator") {
        RecoveryDecl::Role(TokenRole::Terminator, atoms(cursor)?)
    } else if cursor.eat_word("separator") {
        RecoveryDecl::Role(TokenRole::Separator, atoms(cursor)?)
    } else if cursor.eat_word("outdent") {
        RecoveryDecl::Role(TokenRole::Outdent, atoms(cursor)?)
    } else if cursor.eat_word("insert") {
        RecoveryDecl::InsertCost(cost(cursor)?, atoms(cursor)?)
    } else if cursor.eat_word("delete") {
        RecoveryDecl::DeleteCost(cost(cursor)?, atoms(cursor)?)
    } else {
        let entries =
            "`pair`, `terminator`, `separator`, `outdent`, `insert`, `delete`, `mistake` or `}`";
        return Err(cursor.expected(entries));
    })
}

fn mistake(cursor: &mut NotationCursor) -> NotationResult<MistakeDecl> {
    let typed = cursor.expect(Kind::Literal, "the typed text, as a literal")?;
    if !cursor.eat_word("as") {
        return Err(cursor.expected("`as`"));
    }
    let meant = cursor.expect(Kind::Literal, "the meant text, as a literal")?;
    let message = cursor.expect(Kind::Display, "a message in double quotes")?.text;
    Ok(MistakeDecl { typed, meant, message })
}

fn editor(cursor: &mut NotationCursor) -> NotationResult<EditorDecl> {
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

fn cost(cursor: &mut NotationCursor) -> NotationResult<u8> {
    if cursor.eat_word("never") {
        return Ok(u8::MAX);
    }
    Ok(number(cursor, "`never` or a cost", u16::from(u8::MAX) - 1)? as u8)
}

fn number(cursor: &mut NotationCursor, what: &str, max: u16) -> NotationResult<u16> {
    let value = cursor.peek(0).text.parse().ok().filter(|&value| value <= max);
    let value = value.filter(|_| cursor.take(Kind::Number).is_some());
    value.ok_or_else(|| cursor.expected(&format!("{what} from 0 to {max}")))
}

fn atoms(cursor: &mut NotationCursor) -> NotationResult<Vec<Atom>> {
    let mut atoms = Vec::new();
    while atoms.is_empty() || cursor.at_atom() {
        atoms.push(cursor.atom("a name or a literal")?);
    }
    Ok(atoms)
}
