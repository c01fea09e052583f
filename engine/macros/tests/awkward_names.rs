//! Grammars whose names mean something else in Rust, or to the generated code.

#![deny(warnings)]

use lang::ast::AstNode;

/// The module is public so that missing documentation would show.
pub mod lang {
    lrmend_macros::grammar!(
        r#"
        token String = /"[a-z]*"/;
        token Lexeme = /[0-9]+/;
        token ALL = '`';
        trivia Space = / /;

        start Self = self:A crate:Option* fn:Result? syntax:Vec? parse:Types? clone:Box? SHAPE:A;
        A = 'a' @type | '*/' @Type | '\\' | '"' | '{' | '}' | ALL;
        choice Option = Some | None | Parser;
        Some = 'some' type:String super:Lexeme f:SyntaxKind it:SyntaxNode;
        None = 'none';
        Parser = 'parser' Lang AstNode Iterator Build Kind;
        Result = 'result' Ok Err;
        Ok = 'ok'; Err = 'err'; Vec = 'vec'; Types = 'types'; Box = 'box'; SyntaxKind = 'kind';
        SyntaxNode = 'node'; Lang = 'lang'; AstNode = 'ast'; Iterator = 'iterator'; Build = 'build';
        Kind = 'sized' Sized; Sized = 'default' Default; Default = 'debug' Debug; Debug = '!';
        "#,
        actions
    );
}

macro_rules! through_a_macro {
    ($grammar:expr) => {
        lrmend_macros::grammar!($grammar, actions,);
    };
}

mod tiny {
    through_a_macro!("start S = ;");
}

mod readings {
    through_a_macro!("token T; token U as T; start S = t:T | u:U;");
}

mod external {
    through_a_macro!("token T; token U as T; node Made; start S = t:T u:U;");
}

#[test]
fn clashing_names_get_an_underscore_and_keywords_are_raw() {
    let (root, errors) = lang::ast::Self_::parse("a none result ok err vec `");
    assert_eq!(errors, []);
    assert_eq!(root.self_().unwrap().syntax().text(), "a");
    assert!(matches!(root.crate_().next(), Some(lang::ast::Option::None(_))));
    assert!(root.r#fn().unwrap().ok().is_some());
    assert_eq!(root.syntax_().unwrap().syntax().kind(), lang::SyntaxKind::Vec);
    assert_eq!(root.SHAPE().unwrap().syntax().text(), "`");
    assert_eq!((lang::hook::TYPE, lang::hook::TYPE_), (0, 1));
}

#[test]
fn a_reading_reaches_actions_as_the_token_that_it_reads() {
    use external::SyntaxKind::{T, U};
    use external::actions::{Fallible, Lexeme, S, Types};

    struct Keep;
    impl Fallible for Keep {
        type Error = ();
    }
    impl Types for Keep {
        type T = Lexeme;
        type S = S<Self>;
    }

    let mut parser = S::parser();
    parser.push(lrmend::Token::new(T, "a"), &mut Keep).unwrap();
    parser.push(lrmend::Token::new(U, "b"), &mut Keep).unwrap();
    let second = parser.finish(&mut Keep).value.unwrap().u.unwrap();
    assert_eq!((second.kind, &*second.text), (T, "b"));
}

#[test]
fn actions_tell_apart_alternatives_that_have_the_same_kinds_in_a_tree() {
    use readings::actions::{Fallible, Ignore, S, Types};

    struct Keep;
    impl Fallible for Keep {
        type Error = ();
    }
    impl Types for Keep {
        type T = Ignore;
        type S = S<Self>;
    }

    let mut parser = S::parser();
    parser.push(lrmend::Token::new(readings::SyntaxKind::U, "b"), &mut Keep).unwrap();
    let root = parser.finish(&mut Keep).value.unwrap();
    assert_eq!((root.t, root.u), (None, Some(Ignore)));
}
