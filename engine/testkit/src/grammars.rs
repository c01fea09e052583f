//! Small random grammars. Many have conflicts, and so no table.

use crate::Choices;

const TERMS: &[&str] = &[
    "'a'",
    "'b'",
    "'c'",
    "X",
    "Y",
    "'a'",
    "'b'",
    "'c'",
    "X",
    "Z",
    "S",
    "';'",
    "'(' X ')'",
    "'{' Y* '}'",
    "'a'?",
    "X*",
    "%shift 'b'",
    "%shift Y+",
];

/// The text of a grammar over the tokens `a b c ; ( ) { }`, with empty rules and precedence.
pub fn random_grammar(choices: &mut Choices) -> String {
    let mut text = String::from("trivia Space = /\\s+/;\n");
    let has_precedence = choices.one_in(2);
    let levels: &[&str] = if has_precedence { &["", "", " %low", " %high"] } else { &[""] };
    for head in ["start S", "X", "Y", "Z"] {
        let count = 1 + choices.below(3);
        let alternative = |_| {
            let length = choices.pick(&[1, 2, 3, 1, 2, 3, 1, 2, 4, 0]);
            let terms: Vec<&str> = (0..length).map(|_| choices.pick(TERMS)).collect();
            terms.join(" ") + choices.pick(levels)
        };
        text += &format!("{head} = {};\n", Vec::from_iter((0..count).map(alternative)).join(" | "));
    }
    if has_precedence {
        let [a, b, c] = [(); 3].map(|()| choices.pick(&["left 1", "right 2", "none 3", "runtime"]));
        text += &format!("precedence {{ {a} 'a'; {b} 'b'; {c} 'c'; right 2 low; none 3 high; }}\n");
    }
    text
}
