//! Runs the examples of the rows, and tests how evidence changes a row's cost.
//!
//! An example is parsed as it is, and again with its row tampered with. That the two parses differ
//! shows that this row, and no other, decides the example.

use std::cell::Cell;

use lrmend::language::Reading;
use lrmend::{Parse, TextSize};

use crate::{C, MacroRole, SyntaxKind as K, SyntaxNode};

#[derive(Clone, Copy)]
enum Tampering {
    /// The row's reading is not offered.
    Withhold,
    /// It is offered first, and taken with no trial.
    Favour,
}

thread_local! {
    static TAMPERED: Cell<Option<(&'static str, Tampering)>> = const { Cell::new(None) };
}

/// Is called when the row has added the last of the readings.
pub(super) fn tamper(row: &str, readings: &mut Vec<Reading>) {
    let Some((_, how)) = TAMPERED.get().filter(|(name, _)| *name == row) else { return };
    let reading = readings.pop().unwrap();
    if let Tampering::Favour = how {
        readings.insert(0, Reading { cost: Reading::PLAIN, ..reading });
    }
}

pub(super) struct RowExample {
    c: C,
    typed: String,
    meant: String,
    /// Where the marked token starts in `typed`.
    marked: TextSize,
}

impl RowExample {
    /// A whole file.
    pub(super) fn at_top(text: &str) -> RowExample {
        let (typed, meant) = match text.split(['«', '→', '»']).collect::<Vec<_>>()[..] {
            [before, typed, meant, after] => {
                ([before, typed, after].concat(), [before, meant, after].concat())
            }
            _ => (text.to_owned(), text.to_owned()),
        };
        let marked = TextSize::of(typed.split_once('‹').expect("no token is marked").0);
        let [typed, meant] = [typed, meant].map(|it| it.replace(['‹', '›'], ""));
        RowExample { c: C::new(), typed, meant, marked }
    }

    /// Lines of a function, which are indented here. It declares `x`, `y` and `p`.
    pub(super) fn in_body(lines: &str) -> RowExample {
        let body = lines.replace('\n', "\n    ");
        RowExample::at_top(&format!("void f(int x, int y, struct s *p)\n{{\n    {body}\n}}\n"))
    }

    /// The same, with the hint that `m` is a macro that takes any arguments.
    pub(super) fn with_hint(lines: &str) -> RowExample {
        RowExample {
            c: C::new().with_macro("m", MacroRole::Expression),
            ..RowExample::in_body(lines)
        }
    }

    /// The marked token stands in the `node`, and without the row the text is read otherwise.
    #[track_caller]
    pub(super) fn wins(self, row: &'static str, node: K) {
        let parse = self.parse_as_meant();
        assert_eq!(self.node_in(&parse), node, "in\n{}", self.typed);
        let without = self.parse_tampered(row, Tampering::Withhold);
        assert_ne!(tree(&without), tree(&parse), "the row is not needed for\n{}", self.typed);
    }

    /// A repair or another reading wins, and only by cost: if the row is favoured, the marked token
    /// stands in the `node`, and there is no error.
    #[track_caller]
    pub(super) fn loses(self, row: &'static str, node: K) {
        let parse = self.parse_as_meant();
        let favoured = self.parse_tampered(row, Tampering::Favour);
        assert_ne!(tree(&favoured), tree(&parse), "the row has no say in\n{}", self.typed);
        assert_eq!(favoured.diagnostics(), [], "the reading does not fit\n{}", self.typed);
        assert_eq!(self.node_in(&favoured), node, "in\n{}", self.typed);
    }

    /// Checks that a slip gives one error, whose repair undoes it, and that nothing else gives any.
    #[track_caller]
    fn parse_as_meant(&self) -> Parse {
        let parse = lrmend::parse(&self.c, &self.typed);
        let repaired = lrmend::apply_repairs(&self.typed, parse.diagnostics());
        let unspaced = |text: &str| text.replace([' ', '\n'], "");
        assert_eq!(unspaced(&repaired), unspaced(&self.meant), "in\n{}", self.typed);
        let slips = usize::from(self.typed != self.meant);
        assert_eq!(parse.diagnostics().len(), slips, "errors in\n{}", self.typed);
        parse
    }

    fn parse_tampered(&self, row: &'static str, how: Tampering) -> Parse {
        TAMPERED.set(Some((row, how)));
        let parse = lrmend::parse(&self.c, &self.typed);
        TAMPERED.set(None);
        parse
    }

    fn node_in(&self, parse: &Parse) -> K {
        let root: SyntaxNode = parse.syntax();
        let mut tokens = root.descendants_with_tokens().filter_map(|it| it.into_token());
        let token = tokens.find(|it| it.text_range().contains(self.marked));
        token.and_then(|it| it.parent()).unwrap().kind()
    }
}

fn tree(parse: &Parse) -> String {
    format!("{:#?}", parse.syntax::<crate::Lang>())
}

/// The node round the marked token of a body that is read as it was meant.
#[track_caller]
fn node_of(lines: &str) -> K {
    let example = RowExample::in_body(lines);
    example.node_in(&example.parse_as_meant())
}

#[test]
fn a_known_role_beats_a_repair() {
    assert_eq!(node_of("‹step›(x)«→;»\nx++;"), K::NameRef);
    assert_eq!(node_of("#define step(a) a++;\n‹step›(x)\nx++;"), K::MacroStmt);
}

#[test]
fn a_repair_beats_a_contradicted_role() {
    assert_eq!(node_of("‹STEP›(x)\nx++;"), K::MacroStmt);
    assert_eq!(node_of("void STEP(int);\n‹STEP›(x)«→;»\nx++;"), K::NameRef);
}

#[test]
fn a_respelt_keyword_beats_a_macro() {
    assert_eq!(node_of("‹until› (x) { x--; }"), K::MacroLoopStmt);
    assert_eq!(node_of("«‹whlie›→while» (x) { x--; }"), K::WhileStmt);
}

#[test]
fn a_name_that_was_taken_for_a_type_may_still_be_an_attribute() {
    assert_eq!(node_of("ALIGNED a;\n‹ALIGNED› int b;"), K::MacroAttribute);
}
