//! A rewrite gives the tree that was intended, with no parentheses to spare.
//!
//! The oracle rewrites a random expression as a tree, and prints it with parentheses round everything.

use lrmend::rowan::{GreenNodeData, NodeOrToken};
use lrmend::{Options, Table};
use lrmend_c11::C;
use lrmend_query::{ParseText, Rewrite};
use lrmend_testkit::{Choices, cases};

use crate::{javascript, python};

#[derive(Clone)]
enum Expr {
    Leaf(&'static str),
    /// A form such as `_ + _`, with an operand for each `_`.
    Form(&'static str, Vec<Expr>),
}

/// What the pattern matches.
const TARGET: &str = "m(_,_)";
const LEAVES: [&str; 3] = ["a", "b", "1"];
const HOLES: [&str; 2] = ["$A", "$B"];

struct Dialect<'a> {
    language: &'a dyn ParseText,
    /// A file, with `_` for the expression.
    file: &'static str,
    forms: &'static [&'static str],
}

impl Dialect<'_> {
    fn random(&self, choices: &mut Choices, depth: usize, leaves: &[&'static str]) -> Expr {
        if depth == 0 || choices.one_in(5) {
            return Expr::Leaf(choices.pick(leaves));
        }
        let is_target = leaves == LEAVES && choices.one_in(2);
        let form = if is_target { TARGET } else { choices.pick(self.forms) };
        Expr::Form(
            form,
            form.matches('_').map(|_| self.random(choices, depth - 1, leaves)).collect(),
        )
    }

    /// The tree with no parentheses or trivia, or `None` if the text has an error.
    fn shape(&self, text: &str) -> Option<String> {
        let parse = self.language.parse_text(text, &Options::default());
        parse.diagnostics().is_empty().then(|| shape(self.language.parse_table(), parse.green()))
    }

    /// Blanks out, from the left, each pair of parentheses without which the tree stays as it is.
    fn without_spare_pairs(&self, text: &str) -> String {
        let (meant, mut open, mut lean) = (self.shape(text), Vec::new(), text.to_owned());
        for (offset, mark) in text.match_indices(['(', ')']) {
            let Some(start) = open.pop_if(|_| mark == ")") else {
                open.push(offset);
                continue;
            };
            let bare =
                format!("{} {} {}", &lean[..start], &lean[start + 1..offset], &lean[offset + 1..]);
            let is_number = text[..offset].ends_with('1') && text[offset + 1..].starts_with('.');
            if !is_number && self.shape(&bare) == meant {
                lean = bare;
            }
        }
        lean
    }

    /// With only the parentheses and the spaces that it needs. Holes are names for the time being.
    fn lean(&self, expr: &Expr) -> String {
        let (before, after) = self.file.split_once('_').unwrap();
        let mut text =
            self.without_spare_pairs(&self.file.replace('_', &enclosed(expr).replace('$', "")));
        let meant = self.shape(&text);
        for offset in (before.len()..text.len() - after.len()).rev() {
            let tight = [&text[..offset], &text[offset + 1..]].concat();
            if text[offset..].starts_with("  ")
                || (text[offset..].starts_with(' ') && self.shape(&tight) == meant)
            {
                text = tight;
            }
        }
        text[before.len()..text.len() - after.len()].trim().replace('A', "$A").replace('B', "$B")
    }

    fn check(&self) {
        for mut choices in cases(25) {
            let (old, template) =
                (self.random(&mut choices, 3, &LEAVES), self.random(&mut choices, 2, &HOLES));
            let (text, replacement) =
                (self.file.replace('_', &self.lean(&old)), self.lean(&template));
            let case = format!("{replacement:?} in {text:?}");
            let rewrite = Rewrite::new(self.language, "m($A, $B)", &replacement).expect(&case);
            let new = rewrite.apply(self.language, &text).unwrap();

            let meant = self.file.replace('_', &enclosed(&rewritten(&old, &template)));
            assert_eq!(new.skipped, [], "{case} gave {}", new.text);
            assert_eq!(
                self.shape(&new.text),
                Some(self.shape(&meant).expect(&meant)),
                "{case} gave {}",
                new.text
            );
            // Only what the rewrite has added is its own to judge.
            let has_own = |code: &str| has_parentheses(self, code);
            if !has_own(&text) && !has_own(&self.file.replace('_', &replacement.replace('$', ""))) {
                assert_eq!(
                    self.without_spare_pairs(&new.text),
                    new.text,
                    "{case} gave {}",
                    new.text
                );
            }
        }
    }
}

fn has_parentheses(dialect: &Dialect, text: &str) -> bool {
    let query = lrmend_query::Query::new(dialect.language.parse_table(), "(ParenExpr)").unwrap();
    !query.matches(&dialect.language.parse_text(text, &Options::default())).unwrap().is_empty()
}

fn enclosed(expr: &Expr) -> String {
    match expr {
        Expr::Leaf(leaf) => format!("({leaf})"),
        Expr::Form(form, operands) => {
            let operands = operands.iter().map(enclosed).chain([")".to_owned()]);
            form.split('_')
                .zip(operands)
                .fold("(".to_owned(), |text, (part, operand)| text + part + &operand)
        }
    }
}

fn rewritten(expr: &Expr, template: &Expr) -> Expr {
    let Expr::Form(form, operands) = expr else { return expr.clone() };
    let operands: Vec<_> = operands.iter().map(|it| rewritten(it, template)).collect();
    if *form == TARGET { filled(template, &operands) } else { Expr::Form(form, operands) }
}

fn filled(template: &Expr, pieces: &[Expr]) -> Expr {
    match template {
        Expr::Leaf(hole) => pieces[HOLES.iter().position(|it| it == hole).unwrap()].clone(),
        Expr::Form(form, operands) => {
            Expr::Form(form, operands.iter().map(|it| filled(it, pieces)).collect())
        }
    }
}

fn shape(table: &Table, node: &GreenNodeData) -> String {
    let name = table.kind_name(node.kind());
    let children = node.children().map(|child| match child {
        NodeOrToken::Node(node) => shape(table, node),
        NodeOrToken::Token(token) if name == "ParenExpr" || table.is_trivia(token.kind()) => {
            String::new()
        }
        NodeOrToken::Token(token) => format!("{} ", token.text()),
    });
    let inside: String = children.collect();
    if name == "ParenExpr" { inside } else { format!("{name}[{inside}]") }
}

#[test]
fn in_python() {
    let forms = &[
        "_+_",
        "_-_",
        "_*_",
        "_**_",
        "-_",
        "not _",
        "_ and _",
        "_ or _",
        "_<_",
        "_ in _",
        "_ if _ else _",
        "lambda:_",
        "_.x",
        "_[_]",
        "f(_)",
        "[_,_]",
    ];
    Dialect { language: python(), file: "y = _\n", forms }.check();
}

#[test]
fn in_javascript() {
    let forms = &[
        "_+_", "_-_", "_/_", "_**_", "-_", "+_", "typeof _", "_&&_", "_||_", "_??_", "_?_:_",
        "x=_", "x=>_", "_.x", "_[_]", "f(_)", "{k:_}", "_,_",
    ];
    Dialect { language: javascript(), file: "y;_;\n", forms }.check();
}

#[test]
fn in_lua() {
    let forms = &[
        "_+_", "_-_", "_^_", "_.._", "-_", "not _", "_ and _", "_<_", "_.x", "_[_]", "f(_)", "{_}",
    ];
    Dialect { language: lrmend_lua::table(), file: "y = _\n", forms }.check();
}

#[test]
fn in_c() {
    let forms = &[
        "_+_", "_-_", "_/_", "-_", "*_", "&_", "_&_", "_&&_", "_?_:_", "x=_", "(int)_", "_->x",
        "_[_]", "f(_)",
    ];
    Dialect { language: &C::new(), file: "int a, b, x, A, B; int g() { return _; }\n", forms }
        .check();
}
