//! The syntax tree of a grammar file. Names are not resolved yet.

use lrmend::raw::{Test, TokenRole, literal_text};
use lrmend::{Associativity, TextRange};

/// The declarations of a file, each sort in the order written.
#[derive(Clone, Debug, Default)]
pub(crate) struct GrammarFile {
    pub tokens: Vec<TokenDecl>,
    pub rules: Vec<RuleDecl>,
    /// `node Inactive;`
    pub nodes: Vec<Name>,
    pub dialects: Vec<Name>,
    pub levels: Vec<LevelDecl>,
    pub recovery: Vec<RecoveryDecl>,
    pub mistakes: Vec<MistakeDecl>,
    pub editor: Vec<EditorDecl>,
    pub lexer: Vec<BlockEntry<LexerDecl>>,
    pub layout: Vec<BlockEntry<LayoutDecl>>,
    /// `prefer Expr Pattern;`
    pub preferences: Vec<BlockEntry<Vec<Name>>>,
    /// `context loop;`
    pub contexts: Vec<Name>,
    pub targets: Vec<TargetDecl>,
    pub signs: Vec<SignDecl>,
    /// `with jsx;` and `without jsx;`, of which the later wins.
    pub dialect_choices: Vec<Switch>,
    /// Literals that are tokens although no rule may use them any more.
    pub spare_literals: Vec<Name>,
}

impl GrammarFile {
    /// The literals that make tokens, in the order in which those are numbered. One may come often.
    pub fn literals(&self) -> impl Iterator<Item = (&str, TextRange)> {
        let in_rules = self.rules.iter().flat_map(RuleDecl::literals);
        let members = self.levels.iter().flat_map(|level| &level.members);
        let in_levels = members.filter_map(|member| match member {
            Atom::Literal(literal) => Some(literal),
            Atom::Word(_) => None,
        });
        in_rules.chain(in_levels.chain(&self.spare_literals).map(|it| (&*it.text, it.range)))
    }
}

/// One file as it is written, before it is joined to those that it extends.
#[derive(Debug, Default)]
pub(crate) struct Layer {
    /// `extends 'python.lrm';`
    pub bases: Vec<Name>,
    pub own: GrammarFile,
    /// The declarations after `override`.
    pub overriding: GrammarFile,
    /// The names of the blocks after `override`.
    pub overridden_blocks: Vec<Name>,
    /// `Stmt |= UnlessStmt;`
    pub additions: Vec<RuleDecl>,
}

/// `+loop` or `-loop`, and likewise a dialect that is chosen or left out.
#[derive(Clone, Debug)]
pub(crate) struct Switch {
    pub name: Name,
    pub is_on: bool,
}

/// `'python3.9' = 'python3.8' py39;`
#[derive(Clone, Debug)]
pub(crate) struct TargetDecl {
    pub name: Name,
    /// Earlier targets as literals, and dialects as words.
    pub members: Vec<Atom>,
}

/// `sign /import type / "message";`
#[derive(Clone, Debug)]
pub(crate) struct SignDecl {
    pub pattern: Name,
    pub message: String,
    pub is_decisive: bool,
}

/// `[not name /pattern/ "message"]`, where the name is that of a dialect or a context.
#[derive(Clone, Debug)]
pub(crate) struct ConditionDecl {
    pub name: Name,
    pub is_negated: bool,
    pub pattern: Option<Name>,
    pub message: Option<String>,
}

/// `~(A | B)` is parsed as a reference to this name, with `A` and `B` as its arguments. It is
/// replaced by a group once all tokens are known.
pub(crate) const ANY_TOKEN_BUT: &str = "~";

/// A word, or the text between quotes or slashes.
#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: String,
    pub range: TextRange,
}

/// A token, node or precedence word, as declarations mention it.
#[derive(Clone, Debug)]
pub(crate) enum Atom {
    Word(Name),
    Literal(Name),
}

impl Atom {
    pub fn name(&self) -> &Name {
        let (Atom::Word(name) | Atom::Literal(name)) = self;
        name
    }

    /// As it is written.
    pub fn text(&self) -> String {
        match self {
            Atom::Word(word) => word.text.clone(),
            Atom::Literal(literal) => literal_text(&literal.text),
        }
    }
}

/// `token Number "number" sample '0' = /[0-9]+/;`
#[derive(Clone, Debug)]
pub(crate) struct TokenDecl {
    pub name: Name,
    pub is_trivia: bool,
    pub display: Option<String>,
    pub reading_of: Option<Name>,
    pub sample: Option<Name>,
    pub spelling: TokenSpelling,
    /// Its pattern has started with `^`, which has been taken off.
    pub starts_line: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum TokenSpelling {
    /// The caller's lexer makes the token.
    External,
    Literal(Name),
    Pattern(Name),
    /// `'/*' until '*/' nested`
    Delimited(Delimiters),
}

#[derive(Clone, Debug)]
pub(crate) struct Delimiters {
    pub opener: Name,
    pub opener_is_pattern: bool,
    /// With its `$1` and `$$` as written.
    pub closer: Name,
    pub fills_line: bool,
    pub is_nested: bool,
}

/// `start File "file" = stmts:Stmt*;`
#[derive(Clone, Debug)]
pub(crate) struct RuleDecl {
    pub sort: Sort,
    pub is_start: bool,
    pub name: Name,
    pub parameters: Vec<Name>,
    pub display: Option<String>,
    /// The name after `as`.
    pub kind: Option<Name>,
    pub alternatives: Vec<Alternative>,
}

impl RuleDecl {
    /// The kind of node that the rule makes.
    pub fn node_name(&self) -> Option<&Name> {
        (self.sort == Sort::Node).then(|| self.kind.as_ref().unwrap_or(&self.name))
    }

    /// The position of the parameter with this name.
    pub fn parameter(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.text == name)
    }

    pub fn literals(&self) -> impl Iterator<Item = (&str, TextRange)> {
        self.exprs().filter_map(|expr| match &expr.kind {
            ExprKind::Literal(text) => Some((&**text, expr.range)),
            _ => None,
        })
    }

    /// Every alternative in the rule, also those of groups.
    pub fn all_alternatives(&self) -> impl Iterator<Item = &Alternative> {
        let groups = self.exprs().filter_map(|expr| match &expr.kind {
            ExprKind::Group(group) => Some(group),
            _ => None,
        });
        self.alternatives.iter().chain(groups.flatten())
    }

    /// Every expression in the rule, in the order of the text.
    pub fn exprs(&self) -> impl Iterator<Item = &Expr> {
        let terms = self.alternatives.iter().flat_map(|alternative| &alternative.terms);
        let mut pending: Vec<_> = terms.map(|term| &term.expr).rev().collect();
        std::iter::from_fn(move || {
            let expr = pending.pop()?;
            pending.extend(expr.children().into_iter().rev());
            Some(expr)
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    /// Capitalised, or with `as Kind`: makes a node.
    Node,
    /// Lower-case: puts its children in the parent.
    Transparent,
    /// Makes a typed enum and no node. Each alternative is one symbol.
    Choice,
    /// Is expanded where it is used.
    Inline,
}

/// `[condition] terms %level %reduce tokens @hook`
#[derive(Clone, Debug)]
pub(crate) struct Alternative {
    pub conditions: Vec<ConditionDecl>,
    pub terms: Vec<Term>,
    pub level: Option<Atom>,
    pub reduces_before: Vec<Atom>,
    pub hook: Option<Name>,
    pub range: TextRange,
}

/// `[+context] %shift %same_line label:expr`
#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub switches: Vec<Switch>,
    pub prefers_shift: bool,
    pub guard: Option<Test>,
    pub label: Option<Name>,
    pub expr: Expr,
}

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    pub range: TextRange,
}

impl From<Atom> for Expr {
    fn from(atom: Atom) -> Expr {
        match atom {
            Atom::Word(name) => {
                Expr { range: name.range, kind: ExprKind::Reference(name, Vec::new()) }
            }
            Atom::Literal(Name { text, range }) => Expr { kind: ExprKind::Literal(text), range },
        }
    }
}

impl Expr {
    /// The expressions directly inside this one.
    pub fn children(&self) -> Vec<&Expr> {
        match &self.kind {
            ExprKind::Literal(_) => Vec::new(),
            ExprKind::Reference(_, arguments) => arguments.iter().collect(),
            ExprKind::Group(group) => {
                group.iter().flat_map(|inner| &inner.terms).map(|term| &term.expr).collect()
            }
            ExprKind::Optional(inner) | ExprKind::Star(inner) | ExprKind::Plus(inner) => {
                vec![inner]
            }
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum ExprKind {
    /// `'let'`, with its escapes read.
    Literal(String),
    /// A token, a parameter, or a rule with its arguments. An argument of several terms is a group.
    Reference(Name, Vec<Expr>),
    Group(Vec<Alternative>),
    /// `X?`
    Optional(Box<Expr>),
    /// `X*`
    Star(Box<Expr>),
    /// `X+`
    Plus(Box<Expr>),
}

/// `left 20 '+' '-';` or, with no `fixed` level, `runtime Operator;`
#[derive(Clone, Debug)]
pub(crate) struct LevelDecl {
    pub fixed: Option<(Associativity, u16)>,
    pub members: Vec<Atom>,
    pub range: TextRange,
}

#[derive(Clone, Debug)]
pub(crate) enum RecoveryDecl {
    Pair(Atom, Atom),
    Role(TokenRole, Vec<Atom>),
    InsertCost(u8, Vec<Atom>),
    DeleteCost(u8, Vec<Atom>),
}

/// `mistake '!=' as '~=' "message";`
#[derive(Clone, Debug)]
pub(crate) struct MistakeDecl {
    pub typed: Name,
    pub meant: Name,
    pub message: String,
}

#[derive(Clone, Debug)]
pub(crate) enum EditorDecl {
    Symbol { kind: Name, node: Name, label: Name },
    Highlight { style: Name, targets: Vec<Atom> },
}

/// An entry of a block, without its `;`.
#[derive(Clone, Debug)]
pub(crate) struct BlockEntry<T> {
    pub decl: T,
    pub range: TextRange,
}

#[derive(Clone, Debug)]
pub(crate) enum LexerDecl {
    Contextual {
        tokens: Vec<Atom>,
        is_verbatim: bool,
    },
    Split(Vec<Atom>),
    Soft {
        keywords: Vec<Atom>,
        reading: Atom,
    },
    /// `soft 'await' as Word in await`
    SoftInContext {
        keywords: Vec<Atom>,
        reading: Atom,
        context: Name,
    },
    /// A token, and the pattern of the text at which it does not start.
    Unless(Atom, Name),
    /// With no token, all literals.
    Caseless(Vec<Atom>),
    First(Vec<Atom>),
    /// A pattern.
    Invalid(Name),
}

#[derive(Clone, Debug)]
pub(crate) enum LayoutDecl {
    Newline { token: Atom, after: Vec<Atom> },
    Ignore(Vec<Atom>),
    Join(Vec<Atom>),
    Indent(Atom, Atom),
    Automatic { token: Atom, before: Vec<Atom> },
}

/// How a guard is written.
pub(crate) fn mark_text(guard: Test) -> &'static str {
    if guard == Test::Adjacent { "%adjacent" } else { "%same_line" }
}
