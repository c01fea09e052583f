//! Valid texts to seed slips in: long stretches of a file, and snippets such as learners write.

use std::ops::Range;

use lrmend::rowan::{GreenNodeData, NodeOrToken};
use lrmend::{Table, TokenKind};
use lrmend_testkit::Choices;

use crate::cases::apply;
use crate::subject::Subject;

const STRETCH_BYTES: Range<usize> = 1000..20_000;
const SNIPPET_BYTES: Range<usize> = 30..1000;
/// A file with a longer line is taken to be generated.
const LONGEST_LINE: usize = 300;

#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Keyword,
    Mark,
    Operand,
    String,
}

#[derive(Clone)]
pub struct Token {
    pub range: Range<usize>,
    pub sort: Sort,
}

pub struct Excerpt {
    pub text: String,
    /// Those of the code, without the parts of strings that have code in them.
    pub tokens: Vec<Token>,
    pub is_snippet: bool,
}

impl Excerpt {
    /// `None` if the file or the part that is chosen is not valid.
    pub fn new(
        subject: &Subject,
        file: &str,
        is_snippet: bool,
        choices: &mut Choices,
    ) -> Option<Excerpt> {
        let parse =
            subject.parse(file).filter(|_| file.lines().all(|it| it.len() <= LONGEST_LINE))?;
        let bytes = if is_snippet { SNIPPET_BYTES } else { STRETCH_BYTES };
        // Many snippets are a line or two.
        let spread = if is_snippet && choices.one_in(3) { bytes.len() / 8 } else { bytes.len() };
        let longest = bytes.start * 2 + choices.below(spread);
        let mut runs = Vec::new();
        collect_runs(parse.green(), 0, &(bytes.start..longest), is_snippet, &mut runs);
        let mut text = match runs.len() {
            _ if !is_snippet && file.len() < longest => file.to_owned(),
            0 => return None,
            count => dedented(file, runs.swap_remove(choices.below(count))),
        };
        if is_snippet && choices.one_in(2) {
            text = with_parentheses(subject, &text, choices)?;
        }
        if choices.one_in(if is_snippet { 3 } else { 12 }) {
            text = with_indented_blank_lines(&text);
        }
        if is_snippet && !subject.table().has_indentation() && choices.one_in(2) {
            text = untidy(&text, choices);
        }
        if choices.one_in(4) {
            text = with_quotations(&text, choices);
        }
        let mut tokens = Vec::new();
        collect_tokens(subject.table(), subject.parse(&text)?.green(), 0, &mut tokens);
        let is_directive =
            |it: &Token| text[line_at(&text, it.range.start)].trim_start().starts_with('#');
        tokens.retain(|it| !is_directive(it));
        // The body of a function may parse by itself, but nobody writes one so.
        let is_body = text.lines().any(|it| it.starts_with("return"));
        (tokens.len() > 8 && !(is_body && subject.table().has_indentation())).then_some(Excerpt {
            text,
            tokens,
            is_snippet,
        })
    }
}

/// The line that an offset is on, without its break.
pub fn line_at(text: &str, offset: usize) -> Range<usize> {
    let start = text[..offset].rfind('\n').map_or(0, |at| at + 1);
    start..text[offset..].find('\n').map_or(text.len(), |len| offset + len)
}

/// From each child of the node, the longest run of children that is not too long.
fn collect_runs(
    node: &GreenNodeData,
    mut offset: usize,
    bytes: &Range<usize>,
    is_deep: bool,
    runs: &mut Vec<Range<usize>>,
) {
    let mut children = Vec::new();
    for child in node.children() {
        let range = offset..offset + usize::from(child.text_len());
        offset = range.end;
        if let NodeOrToken::Node(child) = child {
            if range.len() > bytes.end || (is_deep && range.len() > 2 * bytes.start) {
                collect_runs(child, range.start, bytes, is_deep, runs);
            }
            children.push(range);
        }
    }
    for (nth, first) in children.iter().enumerate() {
        let ends =
            children[nth..].iter().map(|it| it.end).take_while(|end| end - first.start < bytes.end);
        runs.extend(ends.last().map(|end| first.start..end).filter(|it| bytes.contains(&it.len())));
    }
}

fn dedented(text: &str, range: Range<usize>) -> String {
    let first = &text[line_at(text, range.start)];
    let margin = &first[..first.len() - first.trim_start().len()];
    text[range].lines().flat_map(|line| [line.strip_prefix(margin).unwrap_or(line), "\n"]).collect()
}

/// The same code with parentheses round many operands that need none, as beginners like to write.
fn with_parentheses(subject: &Subject, text: &str, choices: &mut Choices) -> Option<String> {
    let (parse, table, mut marks) = (subject.parse(text)?, subject.table(), Vec::new());
    let mut pending = vec![(&**parse.green(), 0, false)];
    while let Some((node, start, is_operand)) = pending.pop() {
        let has_level = |kind: u16| {
            table
                .raw()
                .tokens
                .get(usize::from(kind))
                .is_some_and(|it| it.precedence.is_some() && it.sample != "=")
        };
        let is_operation = node.children().skip(1).any(|it| has_level(it.kind().0));
        if is_operation && is_operand && !choices.one_in(3) {
            marks.extend([(start, "("), (start + usize::from(node.text_len()), ")")]);
        }
        let mut offset = start;
        for child in node.children() {
            pending.extend(child.into_node().map(|it| (it, offset, is_operation)));
            offset += usize::from(child.text_len());
        }
    }
    marks.sort_by_key(|it| it.0);
    Some(apply(
        text,
        &marks.into_iter().map(|(at, mark)| (at..at, mark.to_owned())).collect::<Vec<_>>(),
    ))
}

/// Many editors leave the margin on a line that is otherwise blank.
fn with_indented_blank_lines(text: &str) -> String {
    let mut margin = "";
    let lines = text.lines().flat_map(|line| {
        margin =
            if line.is_empty() { margin } else { &line[..line.len() - line.trim_start().len()] };
        [if line.is_empty() { margin } else { line }, "\n"]
    });
    lines.collect()
}

/// The same code with careless indentation, with braces on the lines of statements, and with few
/// spaces round its marks.
fn untidy(text: &str, choices: &mut Choices) -> String {
    let (carelessness, is_tight) = (1 + choices.below(8), choices.one_in(2));
    let untidy_line = |line: &str| {
        let code = line.trim_start();
        let margin = match choices.one_in(carelessness) {
            true => " ".repeat(choices.pick(&[0, 0, 1, 2, 3, 4, 4, 5, 6, 8])),
            false => line[..line.len() - code.len()].to_owned(),
        };
        let is_needed = |&(at, it): &(usize, char)| {
            let is_word = |it: char| it.is_alphanumeric() || it == '_';
            it != ' '
                || !is_tight
                || code[..at].ends_with(is_word) == code[at + 1..].starts_with(is_word)
        };
        margin + &code.char_indices().filter(is_needed).map(|it| it.1).collect::<String>() + "\n"
    };
    let lines: Vec<String> = text.lines().map(untidy_line).collect();
    let join = |text: String, line: String| match (text.ends_with("{\n") || line.trim() == "}")
        && choices.one_in(2 * carelessness)
    {
        true => text.trim_end().to_owned() + line.trim_start(),
        false => text + &line,
    };
    lines.into_iter().fold(String::new(), join)
}

/// The same code with escaped quotes in some of its strings, which published code has few of.
fn with_quotations(text: &str, choices: &mut Choices) -> String {
    let quoted_line = |line: &str| {
        let quote = choices.pick(&["\"", "'"]);
        match line.split(quote).collect::<Vec<_>>()[..] {
            [before, inside, after] if let Some((first, rest)) = inside.split_once(' ') => {
                let (word, rest) = rest.split_at(rest.find(' ').unwrap_or(rest.len()));
                match choices.one_in(2) {
                    true => format!(
                        "{before}{quote}{first} \\{quote}{word}\\{quote}{rest}{quote}{after}"
                    ),
                    false => format!("{before}{quote}{first}\\{quote} {word}{rest}{quote}{after}"),
                }
            }
            _ => line.to_owned(),
        }
    };
    text.split_inclusive('\n').map(quoted_line).collect()
}

fn collect_tokens(table: &Table, node: &GreenNodeData, mut offset: usize, tokens: &mut Vec<Token>) {
    for child in node.children() {
        let range = offset..offset + usize::from(child.text_len());
        offset = range.end;
        let token = match child {
            NodeOrToken::Node(child) => {
                collect_tokens(table, child, range.start, tokens);
                continue;
            }
            NodeOrToken::Token(token) => token,
        };
        let (text, is_literal) =
            (token.text(), table.token_literal(TokenKind(token.kind().0)).is_some());
        let is_word = text.chars().all(|it| it.is_alphanumeric() || "_.$".contains(it));
        let sort = match text.chars().next() {
            _ if table.is_trivia(token.kind()) || text.contains('\n') => continue,
            Some(quote @ ('"' | '\'')) if text.matches(quote).count() == 2 => Sort::String,
            Some(first) if is_literal && first.is_alphabetic() && is_word => Sort::Keyword,
            Some(_) if is_literal && !text.contains(['"', '\'', '`']) => Sort::Mark,
            Some(_) if is_word => Sort::Operand,
            _ => continue,
        };
        tokens.push(Token { range, sort });
    }
}
