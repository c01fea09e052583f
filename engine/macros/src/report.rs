//! Words a grammar's faults for the compiler, which cannot point inside a string or another file.

use std::ops::Range;

use lrmend_gen::GrammarError;

/// The characters shown on each side of a place in a long line.
const CONTEXT: usize = 80;

/// A grammar's text, and where it starts in its file.
pub(crate) struct GrammarSource {
    pub text: String,
    pub path: String,
    pub line: usize,
    pub column: usize,
}

impl GrammarSource {
    /// The message, each place with its line of the grammar, and the help.
    pub fn describe(&self, fault: &GrammarError) -> String {
        let Some(base) = &fault.base else { return self.describe_own(fault) };
        let (text, path) = (base.text.to_string(), base.name.to_string());
        GrammarSource { text, path, line: 1, column: 1 }.describe_own(fault)
    }

    fn describe_own(&self, fault: &GrammarError) -> String {
        let mut report = fault.message.clone();
        if fault.labels.iter().all(|(range, _)| *range != fault.range) {
            report += &self.excerpt(fault.range.into(), "");
        }
        for (range, remark) in &fault.labels {
            report += &self.excerpt((*range).into(), remark);
        }
        if let Some(help) = &fault.help {
            report += &format!("\nhelp: {}", help.replace('\n', "\n      "));
        }
        report
    }

    fn excerpt(&self, range: Range<usize>, remark: &str) -> String {
        let (before, rest) = self.text.split_at_checked(range.start).unwrap_or((&self.text, ""));
        let left: Vec<char> = before.rsplit('\n').next().unwrap_or_default().chars().collect();
        let right = rest.lines().next().unwrap_or_default();
        let lines_before = before.matches('\n').count();
        let column = left.len() + if lines_before == 0 { self.column } else { 1 };

        let left: String = left[left.len().saturating_sub(CONTEXT)..].iter().collect();
        let left = left.trim_start().replace('\t', " ");
        let marked = right.char_indices().take(CONTEXT).filter(|&(at, _)| at < range.len()).count();
        let right: String = right.chars().take(CONTEXT).collect();
        let marks =
            format!("{}{} {remark}", " ".repeat(left.chars().count()), "^".repeat(marked.max(1)));
        let (path, line) = (&self.path, self.line + lines_before);
        format!("\n--> {path}:{line}:{column}\n | {left}{right}\n | {}", marks.trim_end())
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::GrammarSource;

    /// The first error of a grammar that starts at line 10, column 20.
    fn first_error(text: &str) -> String {
        let source =
            GrammarSource { text: text.into(), path: "src/lib.rs".into(), line: 10, column: 20 };
        source.describe(&lrmend_gen::table(text).unwrap_err()[0])
    }

    #[test]
    fn places_count_from_the_start_of_the_literal() {
        expect![[r#"
            `Itme` is not a rule or a token
            --> src/lib.rs:10:34
             | start A = 'é' Itme; Item = 'x';
             |               ^^^^
            help: did you mean `Item`?"#]]
        .assert_eq(&first_error("start A = 'é' Itme; Item = 'x';"));
    }

    #[test]
    fn a_conflict_shows_both_rules() {
        expect![[r#"
            conflict before the end of the input: end `A` or end `B`?
            --> src/lib.rs:12:9
             | A = 'x';
             |     ^^^ first: A = 'x' •
            --> src/lib.rs:13:9
             | B = 'x';
             |     ^^^ second: B = 'x' •
            help: this has two readings: 'x' •
                    first:  A['x']
                    second: B['x']
                  let only one of the two match this text
                  or let the parser try both: `conflicts { prefer A B; }`, where the first that fits wins"#]]
        .assert_eq(&first_error("\n    start S = A | B;\n    A = 'x';\n    B = 'x';"));
    }

    #[test]
    fn the_end_of_the_text_is_marked() {
        expect![[r#"
            expected `;`, found the end of the grammar
            --> src/lib.rs:10:33
             | start A = 'x'
             |              ^"#]]
        .assert_eq(&first_error("start A = 'x'"));
    }
}
