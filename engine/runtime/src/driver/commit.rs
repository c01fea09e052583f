//! Handing the part of the window that no repair can reach any more to the tree.

use rowan::SyntaxKind;

use super::Driver;
use crate::TokenKind;
use crate::language::Language;

impl<L: Language> Driver<'_, L> {
    /// Keeps the window small, whatever the size of the text.
    #[inline]
    pub(crate) fn slide_window(&mut self) {
        if let Some(cut) = self.machine.due_cut() {
            self.slide(cut);
        }
    }

    /// Keeps nothing for repairs.
    pub(super) fn slide_all(&mut self) {
        let cut = self.machine.position();
        // There is nothing before the start of the text, and its end waits for the root.
        if self.machine.token(cut - 1).kind != TokenKind::END {
            self.slide(cut);
        }
    }

    #[inline(never)]
    fn slide(&mut self, cut: usize) {
        self.commit(cut, self.machine.token(cut - 1).end);
        self.machine.slide(cut);
    }

    /// Builds the tokens before `cut`, and what lies between them up to the offset `end`.
    pub(crate) fn commit(&mut self, cut: usize, end: u32) {
        let islands = self.parse_deferred(end);
        if let Some(tree) = &mut self.tree {
            let (language, text) = (self.machine.language(), self.machine.text());
            let finished = self.machine.finished(cut, end);
            tree.add((language.table(), text, language.space()), finished, islands, end);
        }
        self.machine.input_mut().drop_extras_until(end);
    }

    /// Builds all the rest, but for the root, which is made last to take in the trivia at both ends.
    pub(crate) fn commit_all(&mut self, root: SyntaxKind) {
        self.machine.unlog_root(root);
        self.commit(self.machine.position(), self.machine.text().len() as u32);
    }
}
