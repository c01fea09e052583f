//! The public face of a grammar.

use std::sync::OnceLock;

use lrmend::Table;

use crate::analysis::{self, Analysis};
use crate::error::{GrammarError, GrammarErrors, locate};
use crate::grammar::Lowered;
use crate::lr::Form;
use crate::rust::{self, RustOptions};

/// A grammar whose names and patterns have been checked. Conflicts show when its table is built.
#[derive(Clone, Debug)]
pub struct Grammar {
    lowered: Lowered,
    /// Some warnings need the table, which should be built only once.
    analysis: OnceLock<Result<Analysis, GrammarErrors>>,
    warnings: OnceLock<Vec<GrammarError>>,
}

impl Grammar {
    fn new(lowered: Lowered) -> Grammar {
        Grammar { lowered, analysis: OnceLock::new(), warnings: OnceLock::new() }
    }

    /// Reads and checks the text of a `.lrm` file.
    pub fn parse(text: &str) -> Result<Grammar, GrammarErrors> {
        Lowered::parse(text).map(Grammar::new)
    }

    /// Builds the parse table. A conflict that the grammar does not resolve is an error.
    pub fn table(&self) -> Result<Table, GrammarErrors> {
        self.analysis().clone()?.into_table()
    }

    /// Builds the parse table even if there are conflicts, and measures it.
    pub fn analyze(&self) -> Result<Analysis, GrammarErrors> {
        self.analysis().clone()
    }

    fn analysis(&self) -> &Result<Analysis, GrammarErrors> {
        self.analysis.get_or_init(|| analysis::analyze(&self.lowered, Form::Minimal))
    }

    /// The table before any states are merged, as an oracle for tests.
    #[doc(hidden)]
    pub fn canonical_table(&self) -> Result<Table, GrammarErrors> {
        analysis::analyze(&self.lowered, Form::Canonical)?.into_table()
    }

    /// The grammar without the alternatives marked `[name]`. Its tokens, nodes, hooks and
    /// productions keep their numbers. It is an error if no such dialect is declared.
    pub fn without_dialect(&self, name: &str) -> Result<Grammar, GrammarErrors> {
        self.lowered.without_dialect(name).map(Grammar::new)
    }

    /// Bounds the time and memory that building the table may take.
    ///
    /// `size` counts the items in all states of the canonical LR(1) automaton. The default is
    /// 20 million.
    pub fn with_automaton_limit(mut self, size: usize) -> Grammar {
        self.lowered.automaton_limit = size;
        Grammar::new(self.lowered)
    }

    /// Unused and unproductive rules, and tokens and declarations that play no part.
    pub fn warnings(&self) -> &[GrammarError] {
        self.warnings.get_or_init(|| {
            let mut warnings = self.lowered.warnings.clone();
            // An entry may be meant for a dialect that is off.
            if !self.lowered.preferences.is_empty()
                && self.lowered.has_all_dialects()
                && let Ok(analysis) = self.analysis()
            {
                warnings.extend_from_slice(&analysis.warnings);
            }
            locate(&self.lowered.text, warnings)
        })
    }

    /// Generates the items of a Rust module, which depend on the crate `lrmend` alone.
    ///
    /// ```
    /// use lrmend_gen::{Grammar, RustOptions};
    ///
    /// let grammar = Grammar::parse("start Pair = left:'x' ',' right:'x';")?;
    /// assert!(grammar.to_rust(&RustOptions::new())?.contains("pub fn left(&self)"));
    /// # Ok::<(), lrmend_gen::GrammarErrors>(())
    /// ```
    pub fn to_rust(&self, options: &RustOptions) -> Result<String, GrammarErrors> {
        let table = options.table.then(|| self.table()).transpose()?;
        rust::generate(&self.lowered, table.as_ref(), options)
    }
}
