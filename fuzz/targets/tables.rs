//! Random grammars: the minimised table agrees with the canonical one, and recovery ends.

use lrmend::{Options, Parser};
use lrmend_gen::Grammar;
use lrmend_testkit::{
    Choices, Sentences, checked, damaged, random_grammar, within_limits_of_forks,
};

use crate::effort::Effort;

const PIECES: &[&str] = &["a ", "b ", "c ", ";", "(", ")", "{", "}", "\n", "?"];

pub fn run(bytes: &[u8], effort: Effort) {
    let mut choices = Choices::Bytes(bytes);
    let mut source = random_grammar(&mut choices);
    if let Some(mark) = choices.pick(&[None, None, Some("%same_line ';'"), Some("%adjacent ';'")]) {
        source = source.replace("';'", mark);
    }
    source += choices.pick(&["", "", "conflicts { prefer S X Y Z; }", "conflicts { prefer Z X; }"]);
    let Ok(grammar) = Grammar::parse(&source) else { return };
    let [quick, slow] = [grammar.analyze(), grammar.analyze_canonically()]
        .map(|analysis| analysis.map(|it| (it.table.to_bytes(), it.conflicts)));
    assert!(quick == slow, "the table is not the minimised canonical one for\n{source}");
    let (canonical, minimal) = match (grammar.canonical_table(), grammar.table()) {
        (Ok(canonical), Ok(minimal)) => (canonical, minimal),
        (Err(_), Err(_)) => return,
        _ => panic!("only one table can be built for\n{source}"),
    };
    let valid = Sentences::new(&minimal, &[]).text(choices.below(16), &mut choices);
    let text = damaged(&valid, choices.below(4), PIECES, &mut choices);
    checked(&minimal, &text, &effort.options());

    let mut options = Options::default();
    options.recover = false;
    let [mut left, mut right] = [&canonical, &minimal].map(|it| Parser::with_options(it, &options));
    // Past a limit each table keeps other readings, since only the minimised one merges some.
    let has_forks = source.contains("conflicts");
    let tokens = match has_forks {
        true => within_limits_of_forks(&canonical, &text),
        false => minimal.tokens(&text).collect(),
    };
    for token in tokens {
        left.push(token);
        right.push(token);
        assert_eq!(left.expected(), right.expected(), "{source}{text}");
    }
    let [left, right] = [left, right].map(|parser| {
        let parse = parser.finish();
        // With no repair, the tables may differ in the nodes that they finish right at the error.
        parse.diagnostics().first().map_or(Ok(parse.green().clone()), |error| Err(error.range))
    });
    assert!(left == right, "the parses differ:\n{source}{text}");
}
