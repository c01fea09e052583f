//! The program in `docs/search.md`.

#[test]
#[rustfmt::skip]
fn the_lint_runs() -> Result<(), Box<dyn std::error::Error>> {
    let (python, text) = (lrmend_python::table(), "if order.note!=None: ship()");
    let rule = lrmend_query::Rewrite::new(python, "$A != None", "$A is not None")?;

    let parse = lrmend::parse(python, text);
    for found in rule.pattern().matches(&parse)? {
        println!("{:?}: compare `{}` with `is not`", found.range, found.captures[0].text());
    }
    assert_eq!(rule.apply(python, text)?.text, "if order.note is not None: ship()");
    Ok(())
}

#[test]
fn the_guide_shows_that_lint() {
    let (_, rest) = include_str!("../../docs/search.md").split_once("```rust\n").unwrap();
    let (shown, _) = rest.split_once("```").unwrap();
    assert!(include_str!("guide.rs").replace("\n    ", "\n").contains(shown));
}
