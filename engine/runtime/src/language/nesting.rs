//! The open blocks and brackets that decide what a line break means.
//!
//! Like scopes they are persistent and interned, so a path of the parser carries them as one number.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::spacing;

const TAB_STOP: u32 = spacing::TAB_STOP as u32;

/// How far a line is indented. Lines are alike only if they are so whatever a tab's width.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Margin {
    columns: u32,
    characters: u32,
}

impl Margin {
    /// The usual step of indentation with spaces.
    const STEP: u32 = 4;

    /// Measures the blanks that start `line`. A form feed starts the count again.
    pub(crate) fn of(line: &[u8]) -> Margin {
        let mut margin = Margin::default();
        for byte in line {
            let width = match byte {
                b' ' => 1,
                b'\t' => TAB_STOP - margin.columns % TAB_STOP,
                b'\x0c' => {
                    margin = Margin::default();
                    continue;
                }
                _ => break,
            };
            margin.columns = margin.columns.saturating_add(width);
            margin.characters = margin.characters.saturating_add(1);
        }
        margin
    }

    pub(crate) fn of_spaces(count: u32) -> Margin {
        Margin { columns: count, characters: count }
    }

    /// That of the line that `offset` is on.
    pub(crate) fn at(text: &str, offset: u32) -> Margin {
        Margin::of(spacing::margin(text, offset).as_bytes())
    }

    /// Its width, with tab stops every eight columns.
    pub fn columns(self) -> u16 {
        self.columns.try_into().unwrap_or(u16::MAX)
    }

    /// `None` if the order depends on the width of a tab.
    pub(crate) fn compare(self, other: Margin) -> Option<Ordering> {
        let order = self.columns.cmp(&other.columns);
        (order == self.characters.cmp(&other.characters)).then_some(order)
    }

    /// One step further in, with a tab if it has only tabs.
    pub(crate) fn deeper(self) -> Margin {
        let is_tabs = self.characters > 0 && self.columns / TAB_STOP == self.characters;
        let (columns, characters) = if is_tabs { (TAB_STOP, 1) } else { (Self::STEP, Self::STEP) };
        Margin {
            columns: self.columns.saturating_add(columns),
            characters: self.characters.saturating_add(characters),
        }
    }

    /// This one after the same move as that from `from` to `to`, unless it is too narrow for that.
    pub(crate) fn moved(self, from: Margin, to: Margin) -> Option<Margin> {
        let columns = self.columns.checked_add(to.columns)?.checked_sub(from.columns)?;
        let characters =
            self.characters.checked_add(to.characters)?.checked_sub(from.characters)?;
        let moved = Margin { columns, characters };
        (characters <= columns && Margin::of(moved.text().as_bytes()) == moved).then_some(moved)
    }

    /// Blanks that measure the same.
    pub(crate) fn text(self) -> String {
        let surplus = self.columns.saturating_sub(self.characters);
        let tabs = surplus.div_ceil(TAB_STOP - 1).min(self.characters);
        // Spaces before a tab take no column of their own.
        let hidden = (tabs * (TAB_STOP - 1)).saturating_sub(surplus).min(self.characters - tabs);
        let shown = self.characters - tabs - hidden;
        [(" ", hidden), ("\t", tabs), (" ", shown)]
            .map(|(it, count)| it.repeat(count as usize))
            .concat()
    }
}

/// The innermost open block or bracket. The default is the whole text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Nesting(pub(crate) u32);

impl Nesting {
    /// Its users keep flags in the bits above.
    pub(crate) const BITS: u32 = 27;
}

#[derive(Clone, Copy, Default)]
pub(crate) struct NestingLevel {
    pub(crate) parent: Nesting,
    pub(crate) margin: Margin,
    pub(crate) is_block: bool,
    pub(crate) ignores_breaks: bool,
    /// The brackets inside it in which line breaks count and do not, once there has been one.
    brackets: [Nesting; 2],
}

#[derive(Clone)]
pub(crate) struct Nestings {
    levels: Vec<NestingLevel>,
    blocks: FxHashMap<(Nesting, Margin), Nesting>,
}

impl Default for Nestings {
    fn default() -> Nestings {
        Nestings { levels: vec![NestingLevel::default()], blocks: FxHashMap::default() }
    }
}

impl Nestings {
    #[inline]
    pub(crate) fn level(&self, nesting: Nesting) -> &NestingLevel {
        &self.levels[nesting.0 as usize]
    }

    #[inline]
    pub(crate) fn open_bracket(&mut self, parent: Nesting, ignores_breaks: bool) -> Nesting {
        let (NestingLevel { margin, brackets, .. }, which) =
            (*self.level(parent), ignores_breaks as usize);
        if brackets[which] != Nesting::default() {
            return brackets[which];
        }
        let inner =
            self.add(NestingLevel { parent, margin, ignores_breaks, ..NestingLevel::default() });
        self.levels[parent.0 as usize].brackets[which] = inner;
        inner
    }

    pub(crate) fn open_block(&mut self, parent: Nesting, margin: Margin) -> Nesting {
        self.blocks.get(&(parent, margin)).copied().unwrap_or_else(|| {
            let inner = self.add(NestingLevel {
                parent,
                margin,
                is_block: true,
                ..NestingLevel::default()
            });
            self.blocks.insert((parent, margin), inner);
            inner
        })
    }

    pub(super) fn len(&self) -> usize {
        self.levels.len()
    }

    fn add(&mut self, level: NestingLevel) -> Nesting {
        if self.levels.len() >> Nesting::BITS != 0 {
            return level.parent;
        }
        self.levels.push(level);
        Nesting(self.levels.len() as u32 - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_margin_is_written_as_it_was_measured() {
        for blanks in ["", "    ", "\t", "\t\t  ", "  \t", "  \t\t ", "        "] {
            assert_eq!(Margin::of(format!("{blanks}x ").as_bytes()).text(), blanks);
        }
    }

    #[test]
    fn a_tab_and_spaces_have_no_order() {
        let [tab, four, nine] = ["\t", "    ", "\t "].map(|it| Margin::of(it.as_bytes()));
        assert_eq!((tab.compare(four), tab.compare(nine)), (None, Some(Ordering::Less)));
    }
}
