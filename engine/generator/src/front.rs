//! The public type for a grammar, which leads to its table, its warnings and its Rust code.

use std::sync::OnceLock;

use lrmend::Table;

use crate::analysis::{self, Analysis};
use crate::bases::Bases;
use crate::error::{GrammarError, GrammarErrors, locate};
use crate::grammar::Lowered;
use crate::lexability;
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

    /// The same for a grammar that extends some of the `bases`.
    pub fn parse_with(text: &str, bases: &mut Bases) -> Result<Grammar, GrammarErrors> {
        Lowered::parse_with(text, bases).map(Grammar::new)
    }

    /// Builds the parse table. A conflict that the grammar does not resolve is an error.
    pub fn table(&self) -> Result<Table, GrammarErrors> {
        self.analysis().clone()?.into_table()
    }

    /// The same as [`Grammar::table`], since every table has its labels.
    ///
    /// ```
    /// let grammar = lrmend_gen::Grammar::parse("start Pair = left:'x' ',' right:'x';")?;
    /// let table = grammar.labelled_table()?;
    /// let parse = lrmend::parse(&table, "x,x");
    /// let pair = parse.green();
    /// let children = pair.children().map(|child| child.kind());
    /// assert_eq!(table.labelled(pair.kind(), children, "right"), [2]);
    /// # Ok::<(), lrmend_gen::GrammarErrors>(())
    /// ```
    pub fn labelled_table(&self) -> Result<Table, GrammarErrors> {
        self.table()
    }

    /// Builds the parse table even if there are conflicts, and measures it. Counting the canonical
    /// states can take longer than building the table.
    pub fn analyze(&self) -> Result<Analysis, GrammarErrors> {
        let analysis = self.analysis().clone()?;
        Ok(Analysis { canonical_states: analysis::canonical_states(&self.lowered), ..analysis })
    }

    fn analysis(&self) -> &Result<Analysis, GrammarErrors> {
        self.analysis.get_or_init(|| analysis::analyze(&self.lowered, Form::Minimal))
    }

    /// The table before any states are merged, as an oracle for tests.
    #[doc(hidden)]
    pub fn canonical_table(&self) -> Result<Table, GrammarErrors> {
        analysis::analyze(&self.lowered, Form::Canonical)?.into_table()
    }

    /// The same as [`Grammar::analyze`] the slow way, by minimising the canonical automaton.
    #[doc(hidden)]
    pub fn analyze_canonically(&self) -> Result<Analysis, GrammarErrors> {
        analysis::analyze(&self.lowered, Form::Minimised)
    }

    /// The grammar without the alternatives marked `[name]`. Its tokens, nodes, hooks and
    /// productions keep their numbers. It is an error if no such dialect is declared.
    pub fn without_dialect(&self, name: &str) -> Result<Grammar, GrammarErrors> {
        self.lowered.without_dialect(name).map(Grammar::new)
    }

    /// Bounds the time and memory that building the table may take.
    ///
    /// `size` counts the items in all states of the automaton before it is minimised. The default
    /// is 20 million.
    pub fn with_automaton_limit(mut self, size: usize) -> Grammar {
        self.lowered.automaton_limit = size;
        Grammar::new(self.lowered)
    }

    /// Unused and unproductive rules, tokens and declarations that play no part, and tokens that
    /// cannot be lexed where a rule needs them.
    pub fn warnings(&self) -> &[GrammarError] {
        self.warnings.get_or_init(|| {
            let mut warnings = self.lowered.warnings.clone();
            let table = || self.analysis().as_ref().ok().map(|analysis| analysis.table.raw());
            warnings.extend(lexability::warnings(&self.lowered, table));
            // An entry may be meant for a dialect that is off.
            if !self.lowered.preferences.is_empty()
                && self.lowered.has_all_dialects()
                && let Ok(analysis) = self.analysis()
            {
                warnings.extend_from_slice(&analysis.warnings);
            }
            locate(&self.lowered.sources, warnings)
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
