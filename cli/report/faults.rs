//! Errors, conflicts and warnings in a grammar file.

use std::io::{self, Write};

use lrmend_gen::GrammarError;

use super::block::Block;
use super::snippet::Mark;
use super::{Located, Palette};

pub fn write(
    out: &mut impl Write,
    grammar: &Located,
    faults: &[GrammarError],
    palette: Palette,
) -> io::Result<()> {
    for fault in faults {
        let (severity, style) =
            if fault.is_warning { ("warning", palette.warning) } else { ("error", palette.error) };
        let mark = |range, label| match range == fault.range {
            true => Mark { range, symbol: "^", style, label },
            false => Mark { range, symbol: "-", style: palette.gutter, label },
        };
        let mut marks: Vec<_> = fault.labels.iter().map(|(range, it)| mark(*range, it)).collect();
        if marks.iter().all(|mark| mark.range != fault.range) {
            marks.push(mark(fault.range, ""));
        }
        let help = fault.help.iter().flat_map(|help| help.lines()).map(String::from).collect();
        let (message, start, notes) = (&fault.message, fault.range.start(), vec![("help", help)]);
        Block { severity, style, message, start, marks, notes }.write(out, grammar, palette)?;
    }
    Ok(())
}
