//! Divides a lex file into its options, definitions, rules and code.

use std::fmt;

use rustc_hash::FxHashMap;

use super::code::words;
use super::pattern::split;
use crate::limits;
use crate::yacc::scanner::{after_code, after_comment, after_line, after_string};

#[derive(Default)]
pub(super) struct LexFile<'t> {
    pub options: ScannerOptions,
    /// The named patterns of the first section.
    pub definitions: FxHashMap<&'t str, &'t str>,
    /// Reading stops at the first rule that is over the limit.
    pub rules: Vec<WrittenRule<'t>>,
    /// The C code that stands before the actions in the scanner.
    pub prologue: String,
    /// The C code after the second `%%`.
    pub epilogue: &'t str,
}

/// The options that bear on how a text is cut.
pub(super) struct ScannerOptions {
    pub is_caseless: bool,
    /// Text that no rule matches is printed and skipped.
    pub has_default_rule: bool,
    /// `ab{2}` is `abab`.
    pub is_posix: bool,
    /// The same, and a definition is put in with no parentheses.
    pub is_lex: bool,
}

pub(super) struct WrittenRule<'t> {
    pub line: usize,
    pub pattern: &'t str,
    /// It applies where no start condition has been entered.
    pub is_initial: bool,
    pub action: &'t str,
}

impl fmt::Display for WrittenRule<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` on line {} of the lexer", self.pattern, self.line)
    }
}

impl Default for ScannerOptions {
    fn default() -> ScannerOptions {
        ScannerOptions {
            is_caseless: false,
            has_default_rule: true,
            is_posix: false,
            is_lex: false,
        }
    }
}

impl ScannerOptions {
    /// Each `no` before an option turns it round.
    fn set(&mut self, option: &str) {
        let name = option.trim_start_matches("no");
        let is_on = (option.len() - name.len()).is_multiple_of(2 * "no".len());
        match name {
            "caseless" | "case-insensitive" => self.is_caseless = is_on,
            "caseful" | "case-sensitive" => self.is_caseless = !is_on,
            "default" => self.has_default_rule = is_on,
            "posix-compat" => self.is_posix = is_on,
            "lex-compat" => self.is_lex = is_on,
            _ => {}
        }
    }
}

impl<'t> LexFile<'t> {
    /// Every line of `text` ends with LF.
    pub fn read(text: &'t str) -> LexFile<'t> {
        let mut file = LexFile::default();
        let rules = file.read_definitions(text);
        file.epilogue = file.read_rules(text, rules);
        for index in (1..file.rules.len()).rev() {
            if words(file.rules[index - 1].action) == ["|"] {
                file.rules[index - 1].action = file.rules[index].action;
            }
        }
        file
    }

    /// Returns the text after the first `%%`.
    fn read_definitions(&mut self, mut rest: &'t str) -> &'t str {
        while !rest.is_empty() && !rest.starts_with("%%") {
            if let Some(after) = self.read_code(rest, true) {
                rest = after;
                continue;
            }
            let line = rest.lines().next().unwrap_or(rest);
            if let Some(options) = line.strip_prefix("%option") {
                options.split_whitespace().for_each(|option| self.options.set(option));
            } else if let Some((name, pattern)) = line.split_once([' ', '\t']) {
                self.definitions.insert(name, pattern.trim());
            }
            rest = after_line(rest);
        }
        after_line(rest)
    }

    /// Returns the text after the code or comment that `rest` starts with. One that is not closed
    /// takes it all.
    fn read_code(&mut self, rest: &'t str, is_indented_code: bool) -> Option<&'t str> {
        let start = rest.trim_start_matches([' ', '\t']);
        let top = start.strip_prefix("%top").and_then(|it| it.trim_start().strip_prefix('{'));
        let (code, after, closer) = match (start.strip_prefix("%{"), top) {
            _ if start.starts_with("/*") => {
                return Some(after_comment(start).map_or("", after_line));
            }
            (Some(code), _) => (code, after_code(code, true), "%}"),
            (_, Some(code)) => (code, after_code(code, false), "}"),
            _ if is_indented_code && start.len() < rest.len() => {
                self.prologue.extend(start.split_inclusive('\n').next());
                return Some(after_line(start));
            }
            _ => return None,
        };
        let Some(after) = after else { return Some("") };
        self.prologue.extend([&code[..code.len() - after.len() - closer.len()], "\n"]);
        Some(after_line(after))
    }

    /// Returns the text after the second `%%`.
    fn read_rules(&mut self, text: &'t str, mut rest: &'t str) -> &'t str {
        // For each open `<condition>{`, whether it or one round it has the initial condition.
        let mut scopes: Vec<bool> = Vec::new();
        let (mut line, mut counted) = (1, 0);
        while !rest.is_empty() && !rest.starts_with("%%") && self.rules.len() <= limits::LEX_RULES {
            if let Some(after) = self.read_code(rest, scopes.is_empty()) {
                rest = after;
                continue;
            }
            let (conditions, after) = conditions(rest.trim_start_matches([' ', '\t']));
            let lists = conditions.into_iter().chain(scopes.last().copied());
            let is_initial = lists.reduce(|own, outer| own || outer).unwrap_or(true);
            let (pattern, after) = split(conditions.map_or(after, |_| after.trim_start()));
            match pattern {
                "" => {}
                "{" if conditions.is_some() => scopes.push(is_initial),
                "}" if !scopes.is_empty() => _ = scopes.pop(),
                _ => {
                    let offset = text.len() - rest.len();
                    (line, counted) = (line + text[counted..offset].matches('\n').count(), offset);
                    rest = after_action(after);
                    let action = after[..after.len() - rest.len()].trim();
                    self.rules.push(WrittenRule { line, pattern, is_initial, action });
                    continue;
                }
            }
            rest = after_line(after);
        }
        after_line(rest)
    }
}

/// Whether the `<A,B>` at the start of a rule, if it has one, includes the initial condition.
fn conditions(rule: &str) -> (Option<bool>, &str) {
    let is_listed = |it: char| it.is_ascii_alphanumeric() || "_-,*".contains(it);
    let Some(inside) = rule.strip_prefix('<') else { return (None, rule) };
    let (names, after) = inside.split_at(inside.find(|it| !is_listed(it)).unwrap_or(0));
    let is_initial = names.split(',').any(|name| matches!(name, "INITIAL" | "*"));
    after.strip_prefix('>').map_or((None, rule), |after| (Some(is_initial), after))
}

/// An action ends with the first line break outside braces, strings and comments.
fn after_action(mut rest: &str) -> &str {
    while let Some(at) = rest.find(['\n', '{', '"', '\'', '/']) {
        let (from, tail) = (&rest[at..], &rest[at + 1..]);
        rest = match from.as_bytes() {
            [b'\n', ..] | [b'/', b'/', ..] => return after_line(from),
            [b'{', ..] => after_code(tail, false).unwrap_or(""),
            [b'/', b'*', ..] => after_comment(from).unwrap_or(""),
            [b'"', ..] => after_string('"', tail),
            [b'\'', ..] => after_string('\'', tail),
            _ => tail,
        };
    }
    ""
}
