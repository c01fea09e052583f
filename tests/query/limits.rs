//! Queries, patterns and texts of extreme shapes get an answer, or a refusal that names its limit.

use lrmend::parse;
use lrmend_query::{Limit, Query, Rewrite};

use crate::{javascript, python};

fn count(query: &Query, text: &str) -> Result<usize, Limit> {
    query.matches(&parse(javascript(), text)).map(|it| it.len())
}

fn query(text: &str) -> Query {
    Query::new(javascript(), text).unwrap()
}

#[test]
fn large_queries_and_patterns_are_refused() {
    let queries = [
        ("(_ ".repeat(100_000), "deeper than the limit of 100"),
        ("[".repeat(100_000), "deeper than the limit of 100"),
        ("name: ".repeat(100_000), "deeper than the limit of 100"),
        (format!("(_ {})", "(_)? ".repeat(2000)), "limit of 1000000 transitions"),
        (" ".repeat(2 << 20), "longer than the limit"),
        (
            r#"((_) @a (#match? @a "(a{1000}){1000}{9}"))"#.to_owned(),
            "expressions need more than the limit",
        ),
    ];
    for (text, limit) in queries {
        let message = Query::new(python(), &text).unwrap_err().message;
        assert!(message.contains(limit), "{message}");
    }
    let patterns = [
        ("-".repeat(200) + "a", "deeper than the limit"),
        ("a,".repeat(9000), "longer than the limit"),
    ];
    for (text, limit) in patterns {
        let message = Query::pattern(python(), &text).unwrap_err().message;
        assert!(message.contains(limit), "{message}");
    }
}

#[test]
fn the_deepest_query_runs_on_the_deepest_tree() {
    let text = format!("{}{}", "[".repeat(900), "]".repeat(900));
    let deepest = query(&format!("{}{}", "(ArrayExpr ".repeat(100), ")".repeat(100)));
    assert_eq!(count(&deepest, &text), Ok(801));
}

/// Each of these takes a backtracking matcher exponential or quadratic time, which the limit of steps
/// would not allow.
#[test]
fn long_lists_take_few_steps() {
    let (names, comments) = (format!("[{}]", "a,".repeat(8000)), "/**/".repeat(8000));
    assert_eq!(
        count(&query(&format!("(ArrayExpr {} (Literal))", "(_) ".repeat(20))), &names),
        Ok(0)
    );
    assert_eq!(count(&query("(ArrayExpr (((_)*)+)* (Literal))"), &names), Ok(0));
    assert_eq!(count(&query("(ArrayExpr (NameRef) @a)"), &names), Ok(8000));
    assert_eq!(
        count(&query("((BlockComment)* @c . (ExprStmt) @s)"), &format!("{comments} a; b")),
        Ok(2)
    );
    assert_eq!(
        count(&query("((ExprStmt) @s (BlockComment)+ @c)"), &format!("a;{comments}")),
        Ok(1)
    );
    assert_eq!(
        count(&Query::pattern(javascript(), "[$$$, $$$, $$$, $$$, 1]").unwrap(), &names),
        Ok(0)
    );
}

#[test]
fn too_many_matches_are_refused() {
    let names = format!("[{}]", "a,".repeat(500));

    let many = query(&format!("(ArrayExpr (_) {} (_) @b)", "@a ".repeat(100)));
    assert_eq!(count(&many, &names), Err(Limit::Captures));
    let wide = query(&format!("(ArrayExpr [{}])", "(Number) ".repeat(30_000)));
    assert_eq!(count(&wide, &names), Err(Limit::Steps));
}

#[test]
fn deep_matches_are_rewritten_and_a_text_that_explodes_is_refused() {
    let nested = |name: &str, depth| format!("{name}(").repeat(depth) + "a" + &")".repeat(depth);
    let rewritten = |replacement: &str, depth| {
        let rewrite = Rewrite::new(python(), "f($A)", replacement).unwrap();
        rewrite.apply(python(), &nested("f", depth)).map(|it| it.text)
    };
    assert_eq!(rewritten("g($A)", 400), Ok(nested("g", 400)));
    assert_eq!(rewritten(&format!("{}($A, $A)", "g".repeat(1000)), 60), Err(Limit::Growth));
}
