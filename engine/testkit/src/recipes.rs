//! The grammars of the guide's recipes, which use every feature that steers the lexer.

/// Each grammar with the lines of its examples.
pub fn recipes() -> impl Iterator<Item = (&'static str, Vec<String>)> {
    include_str!("../../../docs/recipes.md").split("```lrm\n").skip(1).filter_map(|section| {
        let (grammar, rest) = section.split_once("```")?;
        let (examples, _) = rest.split_once("```text\n")?.1.split_once("```")?;
        Some((grammar, examples.lines().map(|line| line.replace('⏎', "\n")).collect()))
    })
}
