//! The languages besides C: the guide's recipes, Python, JavaScript, and tokens with no width.

use std::sync::LazyLock;

use lrmend::Table;
use lrmend_testkit::{Blocks, DEBRIS, pieces_of, recipe_text, recipes};

const PYTHON: &str = r#"@cache
def f(a, *b, c=1):
    """Text."""
    match a:
        case [x, y] if x: return f"{x!r:>{y}} {{"  # why
    with (a as d, b):
        print(a,
  lambda e: e)
"#;

const JAVASCRIPT: &str = "/* Text. */
f = async (a, {b}) => a / b / /c/g.exec(`d ${`${e}`}`)
for (let of of g) { i: do h; while (k) l
++j }
class L { static m; get n() { return
} } // why
";

/// Bytes that give a document a checkpoint.
const SHORT: usize = 200;

/// A language with valid text, and pieces to damage it with.
pub struct Sample<L> {
    pub language: L,
    pub text: String,
    /// Its start, which is valid too.
    pub short_text: String,
    pub pieces: Vec<&'static str>,
}

fn sample<L: lrmend::Language>(language: L, example: &str) -> Sample<L> {
    let text = recipe_text(example);
    let lines = example.lines().filter(|it| !it.starts_with("#!"));
    let copy = lines.map(|line| line.len() + 1).sum::<usize>();
    let short_text = text[..SHORT.next_multiple_of(copy)].to_owned();
    assert_eq!(lrmend::check(&language, &text), []);
    let pieces = [&pieces_of(example.to_owned().leak())[..], DEBRIS].concat();
    Sample { language, text, short_text, pieces }
}

pub static TABLES: LazyLock<Vec<Sample<Table>>> = LazyLock::new(|| {
    let recipes = recipes()
        .map(|(grammar, examples)| sample(lrmend_gen::table(grammar).unwrap(), &examples[0]));
    let python = sample(lrmend_python::table().clone(), PYTHON);
    let javascript = sample(lrmend_javascript::table().clone(), JAVASCRIPT);
    [python, javascript].into_iter().chain(recipes).collect()
});

pub static BLOCKS: LazyLock<[Sample<Blocks>; 2]> = LazyLock::new(|| {
    let table = lrmend_gen::table(Blocks::GRAMMAR).unwrap();
    [false, true]
        .map(|clings_to_next| sample(Blocks { table: table.clone(), clings_to_next }, Blocks::TEXT))
});

/// Runs `$body` with the sample that the number `$nth` picks, whatever its type of language.
macro_rules! with_sample {
    ($nth:expr, |$sample:ident| $body:expr) => {{
        let (tables, blocks) = (&*$crate::languages::TABLES, &*$crate::languages::BLOCKS);
        let nth = $nth % (tables.len() + blocks.len());
        if let Some($sample) = tables.get(nth) {
            $body;
        } else {
            let $sample = &blocks[nth - tables.len()];
            $body;
        }
    }};
}
pub(crate) use with_sample;
