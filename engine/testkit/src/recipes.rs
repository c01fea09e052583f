//! The grammars of the guide's recipes, which use contextual tokens, layout and declared conflicts.

/// Each grammar with the lines of its examples.
pub fn recipes() -> impl Iterator<Item = (&'static str, Vec<String>)> {
    include_str!("../../../docs/recipes.md").split("```lrm\n").skip(1).filter_map(|section| {
        let (grammar, rest) = section.split_once("```")?;
        let (examples, _) = rest.split_once("```text\n")?.1.split_once("```")?;
        Some((grammar, examples.lines().map(|line| line.replace('⏎', "\n")).collect()))
    })
}

/// Valid text from copies of a recipe's first example, long enough for some checkpoints.
pub fn recipe_text(example: &str) -> String {
    let valid = example.lines().filter(|it| !it.starts_with("#!"));
    let copy: String = valid.map(|line| format!("{line}\n")).collect();
    copy.repeat(800usize.div_ceil(copy.len()))
}
