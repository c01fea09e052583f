//! A language: built in, from a grammar's text, or from a saved table.

use std::sync::Arc;

use lrmend::rowan::SyntaxKind;
use lrmend::{Language, Options, Table, TokenKind};
use lrmend_c11::C;
use lrmend_gen::Bases;
use lrmend_query::ParseText;

use crate::{Error, Unit, faults};

/// The names of the built-in languages.
pub const LANGUAGES: [&str; 9] =
    ["c", "python", "javascript", "typescript", "tsx", "lua", "json", "jsonc", "jsonl"];

/// The built-in grammars that others can extend. Those of TypeScript include JavaScript's.
const GRAMMARS: [&[(&str, &str)]; 4] = [
    lrmend_python::GRAMMARS,
    lrmend_typescript::GRAMMARS,
    lrmend_lua::GRAMMARS,
    lrmend_json::GRAMMARS,
];

/// What a caller can choose for one parse.
#[derive(Clone, Copy)]
pub struct Settings<'a> {
    pub start: Option<&'a str>,
    pub target: Option<&'a str>,
}

/// What parses. Beside any but the first, the table only names kinds and labels.
#[derive(Clone)]
pub(crate) enum FrontEnd {
    Table,
    C(C),
    #[cfg(feature = "tree-sitter")]
    TreeSitter(lrmend_tree_sitter::Grammar),
}

/// Clones share their data.
#[derive(Clone)]
pub struct Grammar {
    pub(crate) table: Table,
    pub(crate) front_end: FrontEnd,
    pub(crate) unit: Unit,
    warnings: Arc<str>,
}

impl Grammar {
    pub fn built_in(name: &str, unit: Unit) -> Result<Grammar, Error> {
        let c = (name == "c").then(C::new);
        let table = match (name, &c) {
            (_, Some(c)) => c.table(),
            ("python", _) => lrmend_python::table(),
            ("javascript", _) => lrmend_javascript::table(),
            ("typescript", _) => lrmend_typescript::table(),
            ("tsx", _) => lrmend_typescript::tsx::table(),
            ("lua", _) => lrmend_lua::table(),
            ("json", _) => lrmend_json::table(),
            ("jsonc", _) => lrmend_json::jsonc::table(),
            ("jsonl", _) => lrmend_json::jsonl::table(),
            _ => {
                let names = LANGUAGES.join(", ");
                let message = format!("{name:?} is no built-in language; use {names}");
                return Err(Error::Argument(message));
            }
        };
        let grammar = Grammar::new(table.clone(), unit);
        Ok(Grammar { front_end: c.map_or(FrontEnd::Table, FrontEnd::C), ..grammar })
    }

    /// `bases` are the names and texts of the grammars that it may extend, besides the built-in ones.
    pub fn from_text(text: &str, bases: &[(String, String)], unit: Unit) -> Result<Grammar, Error> {
        let own: Vec<_> = bases.iter().map(|(name, text)| (&**name, &**text)).collect();
        let mut bases = GRAMMARS.into_iter().fold(Bases::new().with_texts(&own), Bases::with_texts);
        let reject = |errors: lrmend_gen::GrammarErrors| faults::rejection(text, unit, &errors);
        let grammar = lrmend_gen::Grammar::parse_with(text, &mut bases).map_err(reject)?;
        let table = grammar.table().map_err(reject)?;
        let warnings = faults::to_json(text, unit, grammar.warnings()).into();
        Ok(Grammar { warnings, ..Grammar::new(with_lexer(table)?, unit) })
    }

    pub fn from_bytes(bytes: &[u8], unit: Unit) -> Result<Grammar, Error> {
        let table = Table::from_bytes(bytes).map_err(|it| Error::Argument(it.to_string()))?;
        Ok(Grammar::new(with_lexer(table)?, unit))
    }

    #[cfg(feature = "tree-sitter")]
    pub fn from_tree_sitter(
        grammar: lrmend_tree_sitter::Grammar,
        hints: Option<&str>,
        unit: Unit,
    ) -> Result<Grammar, Error> {
        let grammar = match hints {
            Some(text) => {
                grammar.with_hints(text).map_err(|it| faults::rejection(text, unit, &it))?
            }
            None => grammar,
        };
        let plain = Grammar::new(grammar.table().clone(), unit);
        Ok(Grammar { front_end: FrontEnd::TreeSitter(grammar), ..plain })
    }

    fn new(table: Table, unit: Unit) -> Grammar {
        Grammar { table, front_end: FrontEnd::Table, unit, warnings: "[]".into() }
    }

    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        let name = match self.front_end {
            FrontEnd::Table => return Ok(self.table.to_bytes()),
            FrontEnd::C(_) => "C",
            #[cfg(feature = "tree-sitter")]
            FrontEnd::TreeSitter(_) => "a tree-sitter grammar",
        };
        Err(Error::Argument(format!("{name} is more than a table, and cannot be saved")))
    }

    /// As JSON.
    pub fn warnings(&self) -> &str {
        &self.warnings
    }

    /// The name of each kind, by its number.
    pub fn kind_names(&self) -> impl Iterator<Item = &str> {
        kinds(&self.table).map(|kind| self.table.kind_name(kind))
    }

    pub fn targets(&self) -> impl Iterator<Item = &str> {
        self.table.targets()
    }

    /// The kinds below this number are tokens, and the others are nodes.
    pub fn token_count(&self) -> usize {
        self.table.raw().tokens.len()
    }

    pub fn is_trivia(&self, kind: u16) -> bool {
        self.table.is_trivia(SyntaxKind(kind))
    }

    /// The semantic token type of a token inside a node. Trivia count as comments, so the caller
    /// has to leave out those that are blank.
    pub fn highlight(&self, token: u16, parent: u16) -> Option<&str> {
        let own = self.table.highlight(SyntaxKind(token));
        let is_word = |text: &str| text.starts_with(|it: char| it.is_alphabetic() || it == '_');
        match self.table.token_literal(TokenKind(token)) {
            _ if self.is_trivia(token) => own.or(Some("comment")),
            Some(literal) => own.or(is_word(literal).then_some("keyword")),
            None => self.table.highlight(SyntaxKind(parent)).or(own),
        }
    }

    /// The labels that the children of a kind of node can carry.
    pub fn labels(&self, kind: u16) -> impl Iterator<Item = &str> {
        self.table.labels(SyntaxKind(kind))
    }

    /// The positions of the children that carry a label. It is an error if no node has the label.
    pub fn labelled(
        &self,
        kind: u16,
        children: impl Iterator<Item = u16>,
        label: &str,
    ) -> Result<Vec<usize>, Error> {
        if !self.table.has_labels() {
            let advice = "it is of an old format, so build it again from the grammar's text";
            return Err(Error::Argument(format!("the table has no labels; {advice}")));
        }
        if self.table.field(label).is_none() {
            return Err(Error::Argument(format!("the grammar has no label {label:?}")));
        }
        Ok(self.table.labelled(SyntaxKind(kind), children.map(SyntaxKind), label))
    }

    pub(crate) fn options(&self, Settings { start, target }: Settings) -> Result<Options, Error> {
        let mut options = Options::default();
        options.start = one_of(start, "start rule", self.table.start_rules().collect())?;
        options.target = one_of(target, "target", self.targets().collect())?;
        Ok(options)
    }
}

impl ParseText for Grammar {
    fn parse_table(&self) -> &Table {
        &self.table
    }

    fn parse_text(&self, text: &str, options: &Options) -> lrmend::Parse {
        match &self.front_end {
            FrontEnd::Table => lrmend::parse_with(&self.table, text, options),
            FrontEnd::C(c) => lrmend::parse_with(c, text, options),
            #[cfg(feature = "tree-sitter")]
            FrontEnd::TreeSitter(grammar) => lrmend::parse_with(grammar, text, options),
        }
    }
}

fn one_of(name: Option<&str>, what: &str, names: Vec<&str>) -> Result<Option<String>, Error> {
    let Some(name) = name.filter(|name| !names.contains(name)) else {
        return Ok(name.map(String::from));
    };
    Err(Error::Argument(match *names {
        [] => format!("{name:?} is no {what}; the language has none"),
        _ => format!("{name:?} is no {what}; use {}", names.join(", ")),
    }))
}

fn kinds(table: &Table) -> impl Iterator<Item = SyntaxKind> + use<> {
    (0..=u16::MAX).take(table.raw().tokens.len() + table.raw().nodes.len()).map(SyntaxKind)
}

fn with_lexer(table: Table) -> Result<Table, Error> {
    if table.has_lexer() {
        return Ok(table);
    }
    let advice = "give each token a pattern, as in `token Number = /[0-9]+/;`";
    Err(Error::Argument(format!("the grammar needs a lexer of its own; {advice}")))
}
