//! Line numbers that were copied from a listing.

use super::line::{TextLine, spaces};
use super::search::DebrisSearch;
use super::{Confirmation, Debris, Removal, fence};

/// What may stand between a number and its line. Of two that fit as many lines, the later is taken.
const MARKS: [&str; 7] = ["", "\t", ":", ".", ")", "|", "│"];
/// The usual step of indentation.
const STEP: usize = 4;

#[derive(Clone, Copy)]
struct Numbered<'a> {
    line: TextLine<'a>,
    number: u32,
    /// The bytes up to the end of the number and its mark.
    width: usize,
}

impl<'a> Numbered<'a> {
    fn new(line: TextLine<'a>, mark: &str) -> Option<Numbered<'a>> {
        let trimmed = line.content().trim_ascii_start();
        let rest = trimmed.trim_start_matches(|it: char| it.is_ascii_digit());
        let number = trimmed[..trimmed.len() - rest.len()].parse().ok()?;
        let rest = match mark {
            _ if rest.trim_ascii_start().is_empty() => "",
            "|" | "│" => rest.trim_ascii_start().strip_prefix(mark)?,
            _ => rest.strip_prefix(mark)?,
        };
        Some(Numbered { line, number, width: line.content().len() - rest.len() })
    }

    fn rest(&self) -> &'a str {
        &self.line.content()[self.width..]
    }

    fn has_code(&self) -> bool {
        !self.rest().trim_ascii_start().is_empty()
    }

    fn gap(&self) -> usize {
        spaces(self.rest())
    }

    /// The lines that count on from this one by `step`. Blank ones may lack their numbers.
    fn run(self, lines: impl Iterator<Item = TextLine<'a>>, mark: &str, step: i64) -> Vec<Self> {
        let (mut run, mut number, mut blanks) = (Vec::new(), self.number, 0);
        for line in lines {
            let is_next = |it: &Numbered<'_>| {
                (1..=1 + blanks).contains(&((i64::from(it.number) - i64::from(number)) * step))
            };
            match Numbered::new(line, mark).filter(is_next) {
                Some(next) => (number, blanks) = (run.push_mut(next).number, 0),
                None if line.is_blank() => blanks += 1,
                None => break,
            }
        }
        run
    }
}

pub(super) fn find(search: &mut DebrisSearch<'_>, line: TextLine<'_>) -> Option<Debris> {
    Numbered::new(line, "")?;
    let runs = MARKS.iter().filter_map(|&mark| {
        let here = Numbered::new(line, mark)?;
        let mut run = here.run(line.above(search.floor), mark, -1);
        run.reverse();
        run.push(here);
        run.extend(here.run(line.below(), mark, 1));
        Some((mark, run))
    });
    let (mark, run) = runs.max_by_key(|(_, run)| run.len())?;
    let (first, last) = (run[0], run[run.len() - 1]);
    search.floor = last.line.whole().end;
    let code: Vec<Numbered<'_>> = run.iter().copied().filter(Numbered::has_code).collect();
    let is_whole = fence::is_first(first.line) && fence::is_last(last.line);
    if run.len() < 2 || is_table(&code) || !(is_whole || stands_out(search, &code, mark)) {
        return None;
    }
    let gutter = gutter(&code, mark, is_whole);
    let cut = |it: &Numbered<'_>| match it.has_code() {
        true => it.line.start..it.line.start + gutter(it),
        false => it.line.start..it.line.end,
    };
    let sign = first.line.margin_end()..first.line.start + first.width;
    let removal = Removal::of("remove the line numbers", run.iter().map(cut));
    let span = first.line.start..last.line.whole().end;
    Some(Debris::new("line numbers in the code", sign, span, removal, Confirmation::Halved))
}

/// Whether the numbers are just the first column of many.
fn is_table(code: &[Numbered<'_>]) -> bool {
    let is_filler = |it: char| it.is_whitespace() || ",+-.".contains(it);
    code.iter().all(|it| it.rest().trim_start_matches(is_filler).starts_with(char::is_numeric))
}

/// In the midst of other code, the parser must stop at most of the numbers. They must also stand at
/// the edge, where keys and labels do not, or have a mark that only listings use.
fn stands_out(search: &DebrisSearch<'_>, code: &[Numbered<'_>], mark: &str) -> bool {
    let is_blamed =
        |it: &&Numbered<'_>| search.blames(it.line.start..it.line.start + it.width + it.gap());
    let blamed = code.iter().filter(is_blamed).count();
    let is_at_edge = code.iter().any(|it| it.line.margin_end() <= it.line.start + 1);
    blamed >= 2 && 2 * blamed >= code.len() && (is_at_edge || matches!(mark, "\t" | "|" | "│"))
}

/// How many bytes of a line are not its own. Either the code starts at a fixed column, or a fixed
/// gap follows each number. The wrong one of the two gives odd indentation where numbers get wider.
fn gutter(code: &[Numbered<'_>], mark: &str, is_whole: bool) -> impl Fn(&Numbered<'_>) -> usize {
    let least = code.iter().map(Numbered::gap).min().unwrap_or(0);
    // A part of a text may be indented as a whole.
    let indent = match mark {
        _ if is_whole => 0,
        "" => least.saturating_sub(1) / STEP * STEP,
        _ => least / STEP * STEP,
    };
    let column = code.iter().map(|it| it.width + it.gap() - indent).min().unwrap_or(0);
    let by_gap = move |it: &Numbered<'_>| it.width + least - indent;
    let by_column = move |it: &Numbered<'_>| column.max(it.width);
    let odd = |gutter: &dyn Fn(&Numbered<'_>) -> usize| {
        code.iter().filter(|it| (it.width + it.gap() - gutter(it)) % 2 == 1).count()
    };
    let has_column = odd(&by_column) < odd(&by_gap);
    move |it| if has_column { by_column(it) } else { by_gap(it) }
}
