//! The headers and signs of a unified diff.

use super::line::{TextLine, spaces};
use super::search::DebrisSearch;
use super::{Confirmation, Debris, Removal, fence};

const HEADERS: [&str; 4] = ["diff -", "new file mode ", "deleted file mode ", "\\ No newline"];

#[derive(Clone, Copy, PartialEq)]
enum DiffPart {
    Header,
    Added,
    Removed,
    Context,
    Blank,
}

fn part(line: TextLine<'_>) -> Option<DiffPart> {
    let content = line.content();
    let starts =
        |line: Option<TextLine<'_>>, sign| line.is_some_and(|it| it.content().starts_with(sign));
    let is_header = HEADERS.iter().any(|it| content.starts_with(it))
        || content.strip_prefix("@@").is_some_and(|rest| rest.contains("@@"))
        || (content.starts_with("index ") && starts(line.next(), "--- "))
        || (content.starts_with("--- ") && starts(line.next(), "+++ "))
        || (content.starts_with("+++ ") && starts(line.previous(), "--- "));
    match content.bytes().next() {
        _ if is_header => Some(DiffPart::Header),
        Some(b'+') => Some(DiffPart::Added),
        Some(b'-') => Some(DiffPart::Removed),
        _ if line.is_blank() => Some(DiffPart::Blank),
        Some(b' ') => Some(DiffPart::Context),
        _ => None,
    }
}

/// Whether the line starts with `--` or `++`, which is a comment or an operator in many languages.
fn is_doubled(line: TextLine<'_>) -> bool {
    matches!(line.content().as_bytes(), [b'-', b'-', ..] | [b'+', b'+', ..])
}

/// Whether the line starts with a sign that is not just that of a number.
fn is_signed(&(part, line): &(DiffPart, TextLine<'_>)) -> bool {
    matches!(part, DiffPart::Added | DiffPart::Removed)
        && !line.content()[1..].starts_with(|it: char| it.is_ascii_digit() || it == '.')
}

/// The spaces after the first column.
fn indent(line: TextLine<'_>) -> usize {
    spaces(&line.content()[1..])
}

pub(super) fn find<'a>(search: &mut DebrisSearch<'_>, line: TextLine<'a>) -> Option<Debris> {
    let here = part(line).filter(|&it| it != DiffPart::Blank)?;
    // The space before the first line may be all that is wrong.
    if here == DiffPart::Context && !fence::is_first(line) {
        return None;
    }
    let with_part = |it: TextLine<'a>| Some((part(it)?, it));
    let mut run: Vec<_> = line.above(search.floor).map_while(with_part).collect();
    run.reverse();
    run.push((here, line));
    run.extend(line.below().map_while(with_part));
    let (first, last) = (run[0].1, run[run.len() - 1].1);
    search.floor = last.whole().end;

    let header = run.iter().position(|it| it.0 == DiffPart::Header);
    let mut is_whole = fence::is_first(first) && fence::is_last(last);
    match header {
        Some(header) => _ = run.drain(..if is_whole { 0 } else { header }),
        None => {
            is_whole &=
                !run.iter().any(|it| is_doubled(it.1) && !it.1.content().starts_with("---"));
            run.retain(|it| is_whole || !is_doubled(it.1));
        }
    }
    if header.is_none() && !is_likely(search, &run, is_whole) {
        return None;
    }
    let is_framed = is_whole || header.is_some();
    let sign = run.iter().find(|it| !matches!(it.0, DiffPart::Context | DiffPart::Blank))?;
    let stops_at_header =
        run.iter().any(|it| it.0 == DiffPart::Header && search.blames(it.1.trimmed()));
    let has = |part: DiffPart| run.iter().any(|it| it.0 == part);
    let old = Removal::of(
        "keep the old lines, without the signs",
        cuts(&run, DiffPart::Added, is_framed),
    );
    Some(Debris {
        message: "signs of a diff in the code",
        sign: if sign.0 == DiffPart::Header {
            sign.1.trimmed()
        } else {
            sign.1.start..sign.1.start + 1
        },
        span: run[0].1.start..last.whole().end,
        drops_code: has(DiffPart::Removed),
        removal: Removal::of(
            "keep the new lines, without the signs",
            cuts(&run, DiffPart::Removed, is_framed),
        ),
        alternatives: Vec::from_iter(has(DiffPart::Removed).then_some(old)),
        proof: if stops_at_header { Confirmation::NoMore } else { Confirmation::Halved },
    })
}

/// Removing a line also removes any slip on it, so the errors must be about the signs.
fn is_likely(search: &DebrisSearch<'_>, run: &[(DiffPart, TextLine<'_>)], is_whole: bool) -> bool {
    let signed = || run.iter().filter(|it| is_signed(it));
    let stops_at_sign =
        |it: &(DiffPart, TextLine<'_>)| search.blames(it.1.start..it.1.start + 1 + indent(it.1));
    let stops_on_line = |it: &(DiffPart, TextLine<'_>)| search.blames(it.1.start..it.1.end);
    // An operator that continues a line has one space after it at most.
    let is_indented =
        |it: &(DiffPart, TextLine<'_>)| indent(it.1) > 1 || it.1.content()[1..].starts_with('\t');
    let is_change = |pair: &[(DiffPart, TextLine<'_>)]| {
        (pair[0].0, pair[1].0) == (DiffPart::Removed, DiffPart::Added) && pair.iter().all(is_signed)
    };
    let stops = signed().filter(|it| stops_at_sign(it)).count();
    let is_shifted = run.iter().any(|it| it.0 == DiffPart::Context && indent(it.1) == 0);
    if is_whole && run.iter().filter(|it| it.0 != DiffPart::Blank).count() > 1 {
        stops > 0 || (is_shifted && signed().next().is_some()) || run.windows(2).any(is_change)
    } else if run.windows(2).any(is_change) {
        stops > 0 || (signed().all(is_indented) && signed().any(stops_on_line))
    } else {
        let added = || signed().filter(|it| it.0 == DiffPart::Added);
        added().count() > 1 && (stops > 1 || (stops > 0 && added().all(is_indented)))
    }
}

/// Removes the headers, the `dropped` lines and the column of signs. Unless the diff `is_framed` by
/// headers or by the ends of the text, the lines round the signed ones may never have had that column.
fn cuts(
    run: &[(DiffPart, TextLine<'_>)],
    dropped: DiffPart,
    is_framed: bool,
) -> Vec<std::ops::Range<usize>> {
    let has_column = |&(part, line): &(DiffPart, TextLine<'_>)| match part {
        DiffPart::Context => is_framed || indent(line).is_multiple_of(2),
        _ => matches!(part, DiffPart::Added | DiffPart::Removed),
    };
    let code = run.iter().filter(|it| has_column(it) && it.1.content().trim_ascii_end().len() > 1);
    // Some tools put a space after each sign.
    let width = 1 + code.map(|it| indent(it.1)).min().unwrap_or(0) % 2;
    let cut = |it: &(DiffPart, TextLine<'_>)| match *it {
        (part, line) if part == DiffPart::Header || part == dropped => Some(line.whole()),
        (DiffPart::Blank, line) => {
            (is_framed && line.start < line.end).then_some(line.start..line.end)
        }
        (_, line) => has_column(it).then(|| line.start..line.start + width.min(1 + indent(line))),
    };
    run.iter().filter_map(cut).collect()
}
