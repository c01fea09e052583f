//! Slips that get one error for many lines: pasted debris, and lost closers.

use lrmend::{Diagnostic, Language, Options, apply_repairs};

use crate::checked;
use crate::choices::effort;

/// Pieces for random edits that make and break debris.
pub const DEBRIS: &[&str] = &[
    "\n<<<<<<< HEAD\n",
    "\n||||||| base\n",
    "\n=======\n",
    "\n>>>>>>> topic\n",
    "\n```\n",
    "\n```c\n",
    "\n1 a\n2 b\n3\n",
    "\n-  a\n+  b\n",
    "\n@@ -1 +1 @@\n",
    "\n>>> ",
    "\n... ",
];

const NAMES: [&str; 5] = ["merge conflict", "Markdown", "line numbers", "diff", "prompts"];

/// Checks that the text has one error, a guess which says `what` it is and whose repair gives `meant`.
/// A repair that drops code must be left to the author, as the first alternative.
#[track_caller]
pub fn assert_one_error<L: Language + Clone>(language: &L, text: &str, what: &str, meant: &str) {
    assert_only(checked(language, text, &Options::default()).diagnostics(), text, what, meant);
}

#[track_caller]
fn assert_only(errors: &[Diagnostic], text: &str, what: &str, meant: &str) {
    let said: Vec<_> = errors.iter().map(|it| (it.range, &it.message, it.repair.is_sure)).collect();
    assert!(
        matches!(said[..], [(_, message, false)] if message.contains(what)),
        "{said:?} in\n{text}"
    );
    let mut error = errors[0].clone();
    if error.repair.edits.is_empty() {
        error.repair = error.alternatives.remove(0);
    }
    assert_eq!(apply_repairs(text, &[error]), meant, "in\n{text}");
}

/// Checks that the text has errors, and that none of them names debris.
#[track_caller]
pub fn assert_no_debris<L: Language>(language: &L, text: &str) {
    let errors = lrmend::check(language, text);
    let named = errors.iter().find(|it| NAMES.iter().any(|name| it.message.contains(name)));
    assert!(!errors.is_empty() && named.is_none(), "{named:?} in\n{text}");
}

/// Pastes a valid program in every way. `old` could stand in place of its third line.
pub fn assert_pastes_are_named<L: Language + Clone>(language: &L, program: &str, old: &str) {
    let lines: Vec<&str> = program.split_inclusive('\n').collect();
    let prefixed = |lines: &[&str], prefix: &dyn Fn(usize) -> String| -> String {
        lines.iter().enumerate().map(|(nth, line)| prefix(nth) + line).collect()
    };
    let signed = |lines: &[&str], sign: &str| prefixed(lines, &|_| sign.to_owned());
    let (above, new, below) = (&lines[..2], lines[2], &lines[3..]);
    let among = |middle: String| [above.concat(), middle, below.concat()].concat();
    let diff = |context: &str, gap: &str| {
        format!("{}-{gap}{old}+{gap}{new}{}", signed(above, context), signed(below, context))
    };
    let pastes = [
        (0, among(format!("<<<<<<< HEAD\n{new}=======\n{old}>>>>>>> topic\n"))),
        (0, among(format!("<<<<<<< a\n{new}||||||| base\n{old}=======\n{old}>>>>>>> b\n"))),
        (0, among(format!("{new}>>>>>>> 1a2b3c (Fix it)\n"))),
        (1, format!("```text\n{program}```\n")),
        (1, format!("~~~\n{program}~~~")),
        (2, prefixed(&lines, &|nth| format!("{}  ", nth + 1))),
        (2, prefixed(&lines, &|nth| format!("{}:", nth + 8))),
        (2, prefixed(&lines, &|nth| format!("{}. ", nth + 8))),
        (2, prefixed(&lines, &|nth| format!("{:3} | ", nth + 98))),
        (2, prefixed(&lines, &|nth| format!("{:<3}", nth + 8))),
        (2, prefixed(&lines, &|nth| format!("{:6}\t", nth + 1))),
        (3, diff(" ", "")),
        (3, diff("  ", " ")),
        (3, diff("", "")),
        (3, signed(&lines, "+")),
        (
            3,
            format!(
                "diff --git a/f b/f\nindex 1a..2b\n--- a/f\n+++ b/f\n@@ -1,5 +1,5 @@\n{}",
                diff(" ", "")
            ),
        ),
        (4, format!(">>> {}{}", lines[0], signed(&lines[1..], "... "))),
        (4, signed(&lines, "> ")),
    ];
    // Short searches are quick. A higher effort takes the usual ones.
    let mut options = Options::default();
    options.repair_steps = options.repair_steps.min(1500 * effort() as usize);
    for (nth, (name, text)) in pastes.iter().enumerate() {
        // Every other one gets the line breaks of Windows.
        let line_break = if nth % 2 == 0 { "\n" } else { "\r\n" };
        let [text, program] = [text, program].map(|it| it.replace('\n', line_break));
        let errors = lrmend::check_with(language, &text, &options);
        // Backticks may well make strings.
        if !errors.is_empty() || !text.starts_with('`') {
            assert_only(&errors, &text, NAMES[*name], &program);
        }
    }
}

/// Checks the repair of a comment or a string that has lost the closer in `«»`.
#[track_caller]
pub fn assert_closed<L: Language + Clone>(language: &L, marked: &str) {
    let typed: String = marked.split(['«', '»']).step_by(2).collect();
    assert_one_error(language, &typed, "unterminated", &marked.replace(['«', '»'], ""));
}
