//! Targets and contexts, through every entry point and under edits.

use std::sync::LazyLock;

use lrmend::{DiagnosticKind, Document, EventParser, Events, Options, Parser, Table};
use lrmend_gen::{Bases, Grammar};
use lrmend_testkit::{cases, checked, edit, edit_at_random};

use crate::languages::{JAVASCRIPT, PYTHON};

static TSX: LazyLock<Table> = LazyLock::new(|| {
    let mut bases = Bases::new().with_texts(&[
        ("javascript.lrm", include_str!("../../../../grammars/javascript/javascript.lrm")),
        ("typescript.lrm", include_str!("../../../../grammars/typescript/typescript.lrm")),
    ]);
    let text = include_str!("../../../../grammars/typescript/tsx.lrm");
    Grammar::parse_with(text, &mut bases).unwrap().table().unwrap()
});

const MISPLACED: &str = "\
async def f(a):
    while a:
        match a:
            case 1: break
        g(await a, f'{a['k']}')
    return [await b for b in a]
@c[0].d(1, 2, 3)
def g():
    yield (await a for a in b)
";

fn with_target(name: &str) -> Options {
    let mut options = Options::default();
    options.target = Some(name.to_owned());
    options
}

#[test]
fn every_entry_point_finds_the_same() {
    let (text, options) = ("match a:\n    case 1: return\n", with_target("python3.9"));
    let parse = checked(&*PYTHON, text, &options);
    let kinds = [parse.diagnostics(), parse.findings()]
        .map(|all| Vec::from_iter(all.iter().map(|it| it.kind)));
    assert_eq!(kinds, [[DiagnosticKind::Dialect], [DiagnosticKind::Context]]);

    let mut events = Events::new(&PYTHON, text, &options);
    events.by_ref().for_each(drop);
    assert_eq!((events.diagnostics(), events.findings()), (parse.diagnostics(), parse.findings()));

    let (mut pushed, mut parser) =
        (EventParser::with_options(&PYTHON, &options), Parser::with_options(&PYTHON, &options));
    for token in PYTHON.tokens(text) {
        pushed.push(token);
        parser.push(token);
    }
    pushed.finish();
    assert_eq!((pushed.diagnostics(), pushed.findings()), (parse.diagnostics(), parse.findings()));
    assert_eq!(parser.finish(), parse);
}

#[test]
fn a_target_leaves_the_tree_and_the_repairs_alone() {
    let text = format!("{MISPLACED}h(1, 2\n");
    let (all, old) =
        (lrmend::parse(&*PYTHON, &text), checked(&*PYTHON, &text, &with_target("python3.8")));
    assert_eq!(all.green(), old.green());
    let (dialects, slips): (Vec<_>, Vec<_>) =
        old.diagnostics().iter().cloned().partition(|it| it.kind == DiagnosticKind::Dialect);
    assert_eq!((dialects.len(), &*slips), (3, all.diagnostics()));
}

#[test]
fn an_unknown_target_is_refused() {
    let errors = lrmend::check_with(&*PYTHON, "a", &with_target("python4"));
    assert_eq!(errors[0].message, "the grammar has no target `python4`");
}

/// Most random edits give a syntax error, and with that no findings. These keep the text valid.
#[test]
fn a_reparse_follows_an_edit_that_is_far_from_its_breach() {
    let (lines, calls) = ("    pass\n".repeat(100), "f(a, b), ".repeat(100));
    let python = format!(
        "async def f():\n{lines}    await a\n{lines}    x = (await b, {calls})\n{lines}@a({calls})\ndef g(): pass\n"
    );
    let markup = format!(
        "f();\nx = <a>{}</a>;\n{}",
        "<b c={d}>text</b>\n".repeat(100),
        "g();\n".repeat(100)
    );
    let python_swaps =
        [("async ", ""), (", f(a, b), )", " for a in b)"), ("@a", "@a[0]"), ("pass", "break")];
    let samples = [
        (&*PYTHON, python, &python_swaps[..], "python3.8"),
        (
            &*JAVASCRIPT,
            markup,
            &[("<a>", "<e>"), ("</a>", "</e>"), ("{d}", "{d?.e}"), ("g()", "break")],
            "es2019",
        ),
    ];
    for (table, text, swaps, target) in samples {
        let options = with_target(target);
        for mut choices in cases(3) {
            let (mut document, mut undo) =
                (Document::with_options(table, &*text, &options), Vec::new());
            for _ in 0..30 {
                let (old, new) =
                    undo.pop_if(|_| choices.one_in(2)).unwrap_or_else(|| choices.pick(swaps));
                let Some(start) = document
                    .text()
                    .find(old)
                    .filter(|_| !old.is_empty())
                    .or(old.is_empty().then_some(0))
                else {
                    continue;
                };
                document.edit_in_place(&[edit(start..start + old.len(), new)]).unwrap();
                undo.extend(swaps.contains(&(old, new)).then_some((new, old)));
                assert!(
                    *document.parse() == lrmend::parse_with(&table, document.text(), &options),
                    "{old} as {new}"
                );
            }
        }
    }
}

#[test]
fn a_reparse_of_tsx_equals_a_fresh_parse() {
    let text = "async function f<T>(a: A<B<T>>): Promise<T> {\n  for (const b of a!) if (b < 1) break;\n  \
                return <C<T> d=\"e\" f-g={await h(a as T)}>it's {i} <j /></C>;\n}\n"
        .repeat(12);
    let pieces =
        ["<", ">", "</", "/>", "{", "}", "async ", "await ", "break;", ": T", "=>", "'", "\n", "j"];
    for mut choices in cases(2) {
        edit_at_random(&&*TSX, &text, 30, &pieces, &mut choices);
    }
}

#[test]
fn many_breaches_in_deep_nesting_are_bounded() {
    let depth = 3000;
    let text = format!("def f():\n    {}a{}\n", "g(await b, ".repeat(depth), ")".repeat(depth));
    let findings = lrmend::check_with_findings(&*PYTHON, &text, &Options::default()).findings;
    // The function is out of reach of the inner ones.
    assert!((100..depth).contains(&findings.len()), "{}", findings.len());
}
