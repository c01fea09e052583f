//! Prints the outline of a broken C file, and follows it through an edit, as an editor would.
//!
//! Run it with `cargo run --example outline`.

use lrmend::{ColumnUnit, Document, Edit, LineIndex, TextRange, TextSize};
use lrmend_c11::ast::{Declarator, Item};
use lrmend_c11::{C, SyntaxToken};

const TEXT: &str = "\
typedef struct { int x, y; } Point;
static Point origin = { 0, 0 }

int area(Point corner) {
    return (corner.x * corner.y;
}

Point *moved(Point *point, int by);
";

fn main() -> Result<(), lrmend::EditError> {
    print!("{}", before_and_after()?);
    Ok(())
}

fn before_and_after() -> Result<String, lrmend::EditError> {
    let broken = Document::new(C::new(), TEXT);
    // An edit gives a new document, which shares the untouched nodes with the old one.
    let typed = Edit { range: TextRange::empty(TextSize::of(TEXT)), text: "int count;\n".into() };
    let first_repair = &broken.parse().diagnostics()[0].repair.edits;
    let edited = broken.edit(&[typed])?.edit(first_repair)?;
    Ok(format!("{}\nAfter an edit and the first repair:\n{}", outline(&broken), outline(&edited)))
}

/// The names that the file declares and its errors, each with its line and column.
fn outline(document: &Document<C>) -> String {
    let lines = LineIndex::new(document.text());
    let entry = |offset, text: &str| {
        let place = lines.line_column(offset, ColumnUnit::Char);
        format!("{}:{} {text}\n", place.line + 1, place.column + 1)
    };
    let mut outline = String::new();
    for name in lrmend_c11::root(document.parse()).items().flat_map(names) {
        outline += &entry(name.text_range().start(), name.text());
    }
    for error in document.parse().diagnostics() {
        outline += &entry(error.range.start(), &format!("error: {error}"));
    }
    outline
}

/// Any part of a broken file may be missing, so every accessor gives an `Option`.
fn names(item: Item) -> Vec<SyntaxToken> {
    let declarators: Vec<Declarator> = match item {
        Item::FunctionDef(function) => function.declarator().into_iter().collect(),
        Item::Declaration(it) => it.declarators().filter_map(|it| it.declarator()).collect(),
        _ => Vec::new(),
    };
    declarators.iter().filter_map(Declarator::declared_name).collect()
}

#[test]
fn errors_hide_no_name() {
    expect_test::expect![[r#"
        1:30 Point
        2:14 origin
        4:5 area
        8:8 moved
        2:31 error: expected `;` in declaration, found `int`
        5:32 error: expected `)` in parenthesised expression, found `;`

        After an edit and the first repair:
        1:30 Point
        2:14 origin
        4:5 area
        8:8 moved
        9:5 count
        5:32 error: expected `)` in parenthesised expression, found `;`
    "#]]
    .assert_eq(&before_and_after().unwrap());
}
