//! Cuts a compile command into its arguments, with those of its response files.

use std::path::{Path, PathBuf};

/// Response files may name each other without end. GCC stops at this many too.
const MOST_RESPONSE_FILES: usize = 2000;

/// The conventions of the system that a command was written for.
#[derive(Clone, Copy, PartialEq)]
pub enum System {
    Unix,
    /// A backslash separates folders, and escapes nothing but a quote.
    Windows,
}

impl System {
    /// For the command that starts with these words.
    pub fn of(words: &[String]) -> System {
        let is_windows_program =
            |it: &String| it.to_ascii_lowercase().ends_with(".exe") || it.get(1..3) == Some(":\\");
        let is_windows = words.first().is_some_and(is_windows_program) || is_for_cl(words);
        if cfg!(windows) || is_windows { System::Windows } else { System::Unix }
    }

    /// A line that ends inside quotes gives no arguments on Unix.
    pub fn split(self, line: &str) -> Vec<String> {
        match self {
            System::Unix => shlex::split(line).unwrap_or_default(),
            System::Windows => split_as_windows(line),
        }
    }

    pub fn path(self, text: &str) -> PathBuf {
        if self == System::Windows { text.replace('\\', "/").into() } else { text.into() }
    }

    /// Replaces each `@file` by the arguments in the text that `read` gives for it.
    pub fn with_response_files(
        self,
        mut pending: Vec<String>,
        mut read: impl FnMut(&Path) -> Option<String>,
    ) -> Vec<String> {
        let (mut arguments, mut count) = (Vec::new(), 0);
        pending.reverse();
        while let Some(argument) = pending.pop() {
            match argument.strip_prefix('@').filter(|_| count < MOST_RESPONSE_FILES) {
                Some(name) => {
                    let text = read(&self.path(name)).unwrap_or_default();
                    pending.extend(self.split(&text.replace("\r\n", "\n")).into_iter().rev());
                    count += 1;
                }
                None => arguments.push(argument),
            }
        }
        arguments
    }
}

/// Whether the flags are those of MSVC. A launcher such as `ccache` may come before the compiler.
pub fn is_for_cl(words: &[String]) -> bool {
    let is_cl = |word: &String| {
        let name = word.rsplit(['/', '\\']).next().unwrap_or_default().to_ascii_lowercase();
        name.trim_end_matches(".exe") == "cl" || name.starts_with("clang-cl")
    };
    words.iter().take(2).any(is_cl) || words.iter().any(|it| it == "--driver-mode=cl")
}

/// Backslashes count in pairs before a quote, which an odd one escapes. So does `""` inside quotes.
fn split_as_windows(line: &str) -> Vec<String> {
    let (mut words, mut word) = (Vec::new(), None::<String>);
    let (mut characters, mut is_quoted, mut backslashes) = (line.chars().peekable(), false, 0);
    while let Some(next) = characters.next() {
        if next.is_ascii_whitespace() && !is_quoted {
            words.extend(word.take());
        } else if next == '"' {
            let word = word.get_or_insert_default();
            word.truncate(word.len() - usize::div_ceil(backslashes, 2));
            if backslashes % 2 == 1 || (is_quoted && characters.next_if_eq(&'"').is_some()) {
                word.push('"');
            } else {
                is_quoted = !is_quoted;
            }
        } else {
            word.get_or_insert_default().push(next);
        }
        backslashes = if next == '\\' { backslashes + 1 } else { 0 };
    }
    words.extend(word);
    words
}

#[test]
fn windows_lines_are_cut_as_its_programs_cut_them() {
    let words = split_as_windows(r#"a\b "c d\\" e\\\"f  "" "g""h" /I"i j"\k 'l"#);
    assert_eq!(words, [r"a\b", r"c d\", r#"e\"f"#, "", r#"g"h"#, r"/Ii j\k", "'l"]);
}
