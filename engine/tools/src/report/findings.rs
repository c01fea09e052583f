//! Errors and warnings that do not come from the parser.

use std::io::{self, Write};

use super::block::Block;
use super::snippet::Mark;
use super::{Located, Palette};
use crate::finding::Finding;

pub fn write_block(
    out: &mut impl Write,
    file: &Located,
    finding: &Finding,
    palette: Palette,
) -> io::Result<()> {
    let style = if finding.is_warning { palette.warning } else { palette.error };
    let mark = |range, label| match range == finding.range {
        true => Mark { range, symbol: "^", style, label },
        false => Mark { range, symbol: "-", style: palette.gutter, label },
    };
    let mut marks: Vec<_> = finding.labels.iter().map(|(range, it)| mark(*range, it)).collect();
    if marks.iter().all(|mark| mark.range != finding.range) {
        marks.push(mark(finding.range, ""));
    }
    let help = finding.help.iter().flat_map(|help| help.lines()).map(String::from).collect();
    let (message, start, notes) = (&finding.message, finding.range.start(), vec![("help", help)]);
    Block { severity: finding.severity(), style, message, start, marks, notes }
        .write(out, file, palette)
}
