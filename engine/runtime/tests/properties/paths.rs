//! The next token is a function of the path, and each branch of a conflict is a path of its own.

use lrmend::language::{Reduction, Sink};
use lrmend::rowan::{GreenNodeData, NodeOrToken};
use lrmend::{Document, Language, Parser, Table, Token, TokenKind};
use lrmend_testkit::{cases, checked, damaged, edit_at_random, recipes};

use crate::languages::{JAVASCRIPT, PYTHON};

/// The nodes and the tokens that are not trivia, as `(Kind text…)`.
fn outline(table: &Table, node: &GreenNodeData) -> String {
    let children = node.children().filter(|it| !table.is_trivia(it.kind())).map(|it| match it {
        NodeOrToken::Node(node) => outline(table, node),
        NodeOrToken::Token(token) => token.text().to_owned(),
    });
    format!("({} {})", table.kind_name(node.kind()), children.collect::<Vec<_>>().join(" "))
}

fn valid<L: Language>(language: &L, text: &str) -> String {
    let parse = lrmend::parse(language, text);
    assert_eq!(parse.diagnostics(), [], "{text}");
    outline(language.table(), parse.green())
}

/// A table's patterns with no cache: each token is lexed for its path.
#[derive(Clone)]
struct Uncached(Table);

impl Language for Uncached {
    type LexerState = ();

    fn table(&self) -> &Table {
        &self.0
    }

    fn is_contextual(&self) -> bool {
        true
    }

    fn lex(&self, state: &mut (), sink: &mut Sink<'_, ()>) {
        self.0.lex(state, sink);
    }
}

#[test]
fn the_cache_and_the_fast_paths_change_no_tree() {
    let is_same = |table: &Table, text: &str| {
        let parse = lrmend::parse(table, text);
        parse.diagnostics().is_empty() && lrmend::parse(&Uncached(table.clone()), text) == parse
    };
    for sample in crate::languages::all() {
        for mut choices in cases(10) {
            let text = sample.text(300, &mut choices);
            assert!(is_same(&sample.table, &text), "{text}");
        }
    }
    let python = "if f\"{a!r:>{w}}'{b['k']}\" \\\n  \"c\":\n    match = f'{x:=5}#'\n";
    let script = "a\n/b/g.test(`'${(c, d = /'/) => `/*${e / f}`}//`)\nreturn\n/=/ / 2\n";
    assert!(is_same(&PYTHON, &python.repeat(60)) && is_same(&JAVASCRIPT, &script.repeat(60)));
    for (grammar, examples) in recipes() {
        let table = lrmend_gen::table(grammar).unwrap();
        for text in examples.iter().filter(|it| lrmend::check(&table, it).is_empty()) {
            assert!(is_same(&table, text), "{text}");
        }
    }
}

/// `/` starts a pattern only where one fits, and `<x` starts a quote that the next `x` closes.
#[derive(Clone)]
struct Quoting(Table);

impl Quoting {
    fn new() -> Quoting {
        let grammar = "
            token Name; token Pattern; token Open; token Text; token Close; trivia Space;
            conflicts { prefer Command Division; }
            start File = ((Command | Division) ';')*;
            Command = head argument;
            head = Name;
            argument = Pattern | Quote;
            Division = operand '/' Name;
            operand = Name;
            Quote = Open Text? Close;
        ";
        Quoting(lrmend_gen::table(grammar).unwrap())
    }
}

impl Language for Quoting {
    /// The character that closes the open quote.
    type LexerState = Option<char>;

    fn table(&self) -> &Table {
        &self.0
    }

    fn is_contextual(&self) -> bool {
        true
    }

    fn space(&self) -> TokenKind {
        self.0.token("Space").unwrap()
    }

    fn lex(&self, closer: &mut Option<char>, sink: &mut Sink<'_, Option<char>>) {
        let kind = |name: &str| self.0.token(name).unwrap();
        let rest = &sink.text()[sink.offset()..];
        let rest = if closer.is_some() { rest } else { rest.trim_start() };
        let (start, mut chars) = (sink.text().len() - rest.len(), rest.chars());
        let Some(first) = chars.next() else { return sink.finish() };
        let line = rest.split('\n').next().unwrap();
        sink.depends_on(start + line.len() + 1);
        let (kind, len) = match (first, *closer) {
            (_, Some(it)) if first == it || first == '\n' => (kind("Close"), first.len_utf8()),
            (_, Some(it)) => (kind("Text"), line.find(it).unwrap_or(line.len())),
            ('/', _) => match line[1..].find('/').filter(|_| sink.fits(kind("Pattern"))) {
                Some(len) => (kind("Pattern"), len + 2),
                None => (kind("/"), 1),
            },
            ('<', _) if line.len() > 1 => (kind("Open"), 1 + chars.next().unwrap().len_utf8()),
            (';', _) => (kind(";"), 1),
            ('a'..='z', _) => (kind("Name"), 1),
            _ => (TokenKind::UNKNOWN, first.len_utf8()),
        };
        match self.0.kind_name(lrmend::rowan::SyntaxKind(kind.0)) {
            "Open" => *closer = rest.chars().nth(1),
            "Close" => *closer = None,
            _ => {}
        }
        sink.token(kind, start..start + len);
    }
}

const QUOTING: &str = "a /b; c/;\nd / e;\nf <| g / ; |;\n";

#[test]
fn a_lexer_in_rust_asks_what_fits_and_keeps_a_state() {
    assert_eq!(
        valid(&Quoting::new(), QUOTING),
        "(File (Command a /b; c/) ; (Division d / e) ; (Command f (Quote <|  g / ;  |)) ;)"
    );
}

#[test]
fn the_tokens_after_an_error_are_still_lexed_in_context() {
    let text = "a /b/\nf <| g / |;\n";
    let errors = lrmend::check(&Quoting::new(), text);
    assert_eq!(lrmend::apply_repairs(text, &errors), "a /b/;\nf <| g / |;\n");
}

#[test]
fn a_contextual_lexer_is_repaired_and_reparsed_like_any_other() {
    let (language, text) = (Quoting::new(), QUOTING.repeat(40));
    let pieces = ["/", "<", "|", ";", "a", " ", "\n", "é"];
    let document = Document::new(language.clone(), text.clone());
    let edit = lrmend_testkit::edit(QUOTING.len() * 20..QUOTING.len() * 20 + 1, "z");
    assert!(document.edit(&[edit]).unwrap().changed()[0].len() < 600.into());
    for mut choices in cases(4) {
        checked(&language, &damaged(&text, 5, &pieces, &mut choices), &Default::default());
        edit_at_random(&language, &text, 25, &pieces, &mut choices);
    }
}

#[test]
fn each_branch_lexes_for_itself() {
    let table = lrmend_gen::table(
        r"
        token Name = /[a-z]+/;
        token Pattern = /\/[^\/]*\//;
        trivia Space = /\s+/;
        lexer { contextual Pattern; }
        conflicts { prefer command operand; }
        start Line = command ':' Pattern '!' | operand ':' '/' Name '/' Name;
        command = Name;
        operand = Name;
        ",
    )
    .unwrap();
    assert_eq!(valid(&table, "a: /b/ !"), "(Line a : /b/ !)");
    assert_eq!(valid(&table, "a: /b/ c"), "(Line a : / b / c)");
}

/// Gives a score to each alternative with a hook.
#[derive(Clone)]
struct Scored(Table, i32);

impl Language for Scored {
    type LexerState = ();

    fn table(&self) -> &Table {
        &self.0
    }

    fn lex(&self, state: &mut (), sink: &mut Sink<'_, ()>) {
        self.0.lex(state, sink);
    }

    fn reduce(&self, _: u8, reduction: &mut Reduction<'_>) {
        reduction.add_score(self.1);
    }
}

#[test]
fn a_score_decides_among_branches_that_finish() {
    let table = lrmend_gen::table(
        r"
        token Name = /[a-z]+/;
        trivia Space = /\s+/;
        conflicts { prefer callee type; }
        start File = (value ';')*;
        value = Call | Cast;
        Call = callee '(' Name ')';
        Cast = type '(' Name ')' @cast;
        callee = Name;
        type = Name;
        ",
    )
    .unwrap();
    for (score, kind) in [(-1, "Call"), (0, "Call"), (1, "Cast")] {
        let expected = format!("(File ({kind} a ( b )) ; ({kind} c ( d )) ;)");
        assert_eq!(valid(&Scored(table.clone(), score), "a(b); c(d);"), expected);
    }
}

#[test]
fn any_number_of_tokens_may_be_contextual() {
    let each = |part: fn(usize) -> String| (0..100).map(part).collect::<String>();
    let grammar = format!(
        "{} trivia Space = / /; lexer {{ contextual {}; }} start File = Entry*; Entry = '.' {};",
        each(|nth| format!("token T{nth} = /[a-z]{{{}}}/;", nth % 5 + 1)),
        each(|nth| format!("T{nth} ")),
        each(|nth| format!("| '<{nth}>' T{nth} T0 ")),
    );
    let table = lrmend_gen::table(&grammar).unwrap();
    assert_eq!(
        valid(&table, "<99> abcdef <1> abc"),
        "(File (Entry <99> abcde f) (Entry <1> ab c))"
    );
}

#[test]
fn a_pushed_token_is_split() {
    let rules = "lexer { split '>>'; } start Type = Name ('<' Type '>')? | Name '>>' Name;";
    for tokens in ["token Name; trivia Space;", "token Name = /[a-z]/; trivia Space = / /;"] {
        let table = lrmend_gen::table(&format!("{tokens} {rules}")).unwrap();
        let mut parser = Parser::new(&table);
        for text in ["a", "<", "b", "<", "c", "<", "d", ">", ">>"] {
            parser.push(Token::new(table.token(text).or(table.token("Name")).unwrap(), text));
        }
        let parse = parser.finish();
        assert_eq!(parse.diagnostics(), []);
        assert_eq!(
            outline(&table, parse.green()),
            "(Type a < (Type b < (Type c < (Type d) >) >) >)"
        );
    }
}

/// Gives a token with no width for as long as one fits.
#[derive(Clone)]
struct Idle(Table);

impl Language for Idle {
    type LexerState = ();

    fn table(&self) -> &Table {
        &self.0
    }

    fn is_contextual(&self) -> bool {
        true
    }

    fn lex(&self, _: &mut (), sink: &mut Sink<'_, ()>) {
        sink.token(self.0.token("Nothing").unwrap(), sink.offset()..sink.offset());
    }
}

#[test]
fn a_lexer_that_never_moves_on_causes_no_hang() {
    let language = Idle(lrmend_gen::table("token Nothing; start File = Nothing*;").unwrap());
    let parse = lrmend::parse(&language, "a");
    assert_eq!(parse.green().to_string(), "a");
    assert!(!parse.diagnostics().is_empty());
}

#[test]
fn a_document_takes_a_table_by_reference() {
    let table: &'static Table = &PYTHON;
    assert_eq!(*Document::new(table, "a = (1\n").parse(), lrmend::parse(table, "a = (1\n"));
}

#[test]
fn a_string_that_a_long_fork_has_cached_as_code_leaves_no_errors() {
    for tail in ["".to_owned(), ", /a/".repeat(3000)] {
        let text = format!("x = (a = [`{}`{tail}]);\n", "\"a\nb\"\n".repeat(1500));
        assert_eq!(lrmend::check(&*JAVASCRIPT, &text), []);
    }
}
