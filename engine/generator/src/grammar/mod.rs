//! A checked grammar, lowered to plain productions.

mod conditions;
mod editor;
mod expand;
mod fields;
pub(crate) mod hints;
mod labels;
mod layout;
mod levels;
mod lexing;
mod lower;
mod mistakes;
mod preferences;
mod prune;
mod recovery;
mod references;
mod scope;
mod shortest;
mod token_names;
mod tokens;

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use lrmend::raw::{Item, ProductionInfo, RuleId, Symbol, TableData, Test};
use lrmend::{ProductionId, TextRange, TokenKind};

use crate::bases::Bases;
use crate::error::{GrammarError, GrammarErrors};
use crate::ids::Id;
use crate::lexer::Overlaps;
use crate::notation::{self, ast};
use crate::sources::Sources;
use conditions::PartMarks;
use fields::{FieldPool, FieldsId};
pub(crate) use labels::{LabelRules, ParameterSet, snake_case};
pub(crate) use preferences::Preference;
pub(crate) use scope::BUILT_IN_KINDS;

/// A grammar whose names and patterns have been checked, as plain productions.
#[derive(Clone, Debug)]
pub(crate) struct Lowered {
    pub(crate) sources: Arc<Sources>,
    pub(crate) ast: Arc<ast::GrammarFile>,
    /// The table without its automaton: no states yet, and no `shortest`.
    pub(crate) data: TableData,
    /// One for each of `data.rules`.
    pub(crate) rule_sources: Vec<RuleSource>,
    /// One for each of `data.productions`.
    pub(crate) production_sources: Vec<ProductionSource>,
    pub(crate) label_rules: Arc<LabelRules>,
    pub(crate) field_pool: FieldPool,
    /// The tokens that are declared `runtime`.
    pub(crate) runtime_tokens: FixedBitSet,
    /// One for each of [`ast::File::preferences`].
    pub(crate) preferences: Vec<Preference>,
    pub(crate) overlaps: Overlaps,
    dialects_off: Dialects,
    pub(crate) automaton_limit: usize,
    pub(crate) warnings: Vec<GrammarError>,
}

/// Where in the text a lowered rule comes from.
#[derive(Clone, Debug)]
pub(crate) struct RuleSource {
    pub origin: RuleOrigin,
    pub range: TextRange,
    /// The rules of the file in which it is written, as indices into [`ast::File::rules`].
    pub owners: Vec<usize>,
    /// See [`FieldData`](lrmend::raw::FieldData).
    variant_count: u32,
}

/// `X?`, groups and inline rules leave no rule behind, and `X*` is `(X+)?`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RuleOrigin {
    /// An index into [`ast::File::rules`]. A rule with parameters has an instance for each list of
    /// arguments.
    Declared(usize),
    /// `X+`. Each expansion of `X` gives the productions `X` and `X+ X`. Equal `X`s share the rule,
    /// whatever their labels.
    Repetition,
    /// What may follow some place in an alternative that has too many options to multiply out.
    Rest,
    /// The rule of a start's added production.
    Start,
}

/// Where in the text a production comes from.
#[derive(Clone, Debug)]
pub(crate) struct ProductionSource {
    /// The top-level alternative, or the repetition.
    pub range: TextRange,
    /// One for each symbol.
    pub parts: Vec<Part>,
    /// The tokens before which `%reduce` puts its reduction ahead of any shift.
    pub reduces_before: Vec<TokenKind>,
    /// The production exists if all the dialects of any of these sets are on.
    conditions: Vec<Dialects>,
    /// For each variant of its rule, the fields of each symbol.
    variants: Vec<Vec<FieldsId>>,
}

impl ProductionSource {
    /// The fields of each symbol in a variant of the production's rule.
    fn fields(&self, variant: u32) -> impl Iterator<Item = FieldsId> {
        let fields = self.variants.get(variant as usize).into_iter().flatten().copied();
        fields.chain(std::iter::repeat(FieldsId::NONE)).take(self.parts.len())
    }
}

/// One symbol of a production, as it was written.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub symbol: Symbol,
    fields: FieldsId,
    pub prefers_shift: bool,
    /// What must hold before the symbol's first token. The greater test is the stricter.
    pub guard: Option<Test>,
    marks: PartMarks,
}

/// A bit for each of [`ast::File::dialects`].
type Dialects = u32;

impl Lowered {
    pub(crate) fn parse(text: &str) -> Result<Lowered, GrammarErrors> {
        Lowered::parse_with(text, &mut Bases::new())
    }

    pub(crate) fn parse_with(text: &str, bases: &mut Bases) -> Result<Lowered, GrammarErrors> {
        let mut sources = Sources::new(text);
        let file = notation::read(&mut sources, bases);
        let sources = Arc::new(sources);
        let grammar = file.and_then(|file| lower::lower(&sources, Arc::new(file)));
        grammar.map_err(|errors| GrammarErrors::new(&sources, errors))
    }

    pub(crate) fn without_dialect(&self, name: &str) -> Result<Lowered, GrammarErrors> {
        match self.ast.dialects.iter().position(|dialect| dialect.text == name) {
            Some(bit) => Ok(Lowered { dialects_off: self.dialects_off | 1 << bit, ..self.clone() }),
            None => {
                let message = format!("the grammar has no dialect `{}`", name.escape_debug());
                Err(self.reject(GrammarError::new(TextRange::default(), message)))
            }
        }
    }

    pub(crate) fn has_all_dialects(&self) -> bool {
        self.dialects_off == 0
    }

    pub(crate) fn reject(&self, error: GrammarError) -> GrammarErrors {
        GrammarErrors::new(&self.sources, vec![error])
    }

    /// Where a token is declared, if it is.
    pub(crate) fn declaration(&self, token: TokenKind) -> Option<&ast::TokenDecl> {
        tokens::declared(&self.ast).find(|&(kind, _)| kind == token).map(|(_, it)| it)
    }

    pub(crate) fn production(&self, id: ProductionId) -> &ProductionInfo {
        &self.data.productions[id.index()]
    }

    pub(crate) fn source(&self, id: ProductionId) -> &ProductionSource {
        &self.production_sources[id.index()]
    }

    pub(crate) fn origin(&self, rule: RuleId) -> RuleOrigin {
        self.rule_sources[rule.index()].origin
    }

    /// The rule of the file in which a production is written.
    pub(crate) fn owner_name(&self, id: ProductionId) -> &str {
        let owner = self.rule_sources[self.production(id).rule.index()].owners.first();
        owner.map_or("", |&index| &self.ast.rules[index].name.text)
    }

    /// The symbol after the dot.
    pub(crate) fn next_symbol(&self, item: Item) -> Option<Symbol> {
        self.production(item.production).symbols.get(usize::from(item.dot)).copied()
    }
}
