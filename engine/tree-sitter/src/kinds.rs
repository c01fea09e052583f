//! A grammar's symbols as kinds of token and node, and as rules.

use lrmend::ProductionId;
use lrmend::TokenKind;
use lrmend::raw::{Alias, NodeInfo, RuleId, RuleInfo, Symbol, TableData, TokenInfo, Visibility};
use lrmend::rowan::SyntaxKind;

use crate::ffi::Compiled;

/// Our kinds have `UNKNOWN` after the end of the text.
#[inline]
pub(crate) fn token_kind(symbol: u16) -> TokenKind {
    TokenKind(symbol + u16::from(symbol > 0))
}

pub(crate) struct Kinds {
    compiled: Compiled,
    names: Vec<String>,
    /// The kind of the text that the lexer skips.
    pub(crate) space: TokenKind,
    /// For each symbol, the kind that it has as a node.
    nodes: Vec<Option<SyntaxKind>>,
    /// For each symbol that is an alias, its index among those of the table.
    aliases: Vec<Option<u16>>,
}

impl Kinds {
    /// Fills in the table's tokens, nodes, rules and aliases. Each of the `extras` gets a second kind,
    /// which follows [`Kinds::space`], since the grammar's rules may use it too.
    pub(crate) fn declare(compiled: Compiled, extras: &[u16], data: &mut TableData) -> Kinds {
        let names = compiled.symbol_names();
        let (nodes, aliases) = (vec![None; names.len()], vec![None; names.len()]);
        let space = token_kind(compiled.token_count());
        let mut kinds = Kinds { compiled, names, space, nodes, aliases };
        add_token(data, "EndOfInput", Visibility::Hidden).display = "end of input".to_owned();
        add_token(data, "Unknown", Visibility::Hidden).display = "unknown text".to_owned();
        (1..compiled.token_count()).for_each(|symbol| _ = kinds.add_token(symbol, data));
        add_token(data, "Whitespace", Visibility::Hidden).is_trivia = true;
        extras.iter().for_each(|&symbol| kinds.add_token(symbol, data).is_trivia = true);

        let used = (0..compiled.production_count()).flat_map(|it| compiled.aliases(it));
        let mut aliased: Vec<u16> = used.copied().filter(|&it| kinds.is_symbol(it)).collect();
        aliased.sort_unstable();
        aliased.dedup();
        let tokens: Vec<_> = aliased.iter().map(|&it| kinds.alias_token(it, data)).collect();
        data.nodes.push(NodeInfo { name: "Error".to_owned(), ..NodeInfo::default() });
        data.shaping.visibilities.push(Visibility::Named);
        for symbol in compiled.token_count()..compiled.symbol_count() {
            if kinds.visibility(symbol) != Visibility::Hidden {
                kinds.add_node(symbol, data);
            }
            data.rules.push(kinds.rule_info(symbol));
        }
        for (symbol, token) in aliased.into_iter().zip(tokens) {
            kinds.aliases[usize::from(symbol)] = Some(data.shaping.aliases.len() as u16);
            let node = kinds.add_node(symbol, data);
            data.shaping.aliases.push(Alias { token, node });
        }
        kinds
    }

    /// `None` for a symbol that the grammar lacks.
    #[inline]
    pub(crate) fn symbol(&self, symbol: u16) -> Option<Symbol> {
        match symbol.checked_sub(self.compiled.token_count()) {
            None => Some(Symbol::Token(token_kind(symbol))),
            Some(rule) => {
                (symbol < self.compiled.symbol_count()).then_some(Symbol::Rule(RuleId(rule)))
            }
        }
    }

    pub(crate) fn rule(&self, symbol: u16) -> Option<RuleId> {
        let Symbol::Rule(rule) = self.symbol(symbol)? else { return None };
        Some(rule)
    }

    /// The node that a rule makes.
    pub(crate) fn node(&self, symbol: u16) -> Option<SyntaxKind> {
        self.nodes[usize::from(symbol)].filter(|_| self.visibility(symbol) != Visibility::Hidden)
    }

    pub(crate) fn alias(&self, symbol: u16) -> Option<u16> {
        *self.aliases.get(usize::from(symbol))?
    }

    fn is_symbol(&self, symbol: u16) -> bool {
        (1..self.names.len()).contains(&symbol.into())
    }

    fn visibility(&self, symbol: u16) -> Visibility {
        match self.compiled.metadata()[usize::from(symbol)] {
            it if !it.is_visible => Visibility::Hidden,
            it if it.is_named => Visibility::Named,
            _ => Visibility::Anonymous,
        }
    }

    fn add_token<'d>(&self, symbol: u16, data: &'d mut TableData) -> &'d mut TokenInfo {
        add_token(data, &self.names[usize::from(symbol)], self.visibility(symbol))
    }

    /// An alias shares the kind of a token of its name.
    fn alias_token(&self, symbol: u16, data: &mut TableData) -> SyntaxKind {
        let known = self.namesake(symbol, data.tokens.iter().map(|it| &it.name), 0, data);
        known.unwrap_or_else(|| {
            self.add_token(symbol, data);
            SyntaxKind(data.tokens.len() as u16 - 1)
        })
    }

    /// Symbols of one name share a kind of node.
    pub(crate) fn add_node(&mut self, symbol: u16, data: &mut TableData) -> SyntaxKind {
        let names = data.nodes.iter().map(|it| &it.name);
        let kind = self.namesake(symbol, names, data.tokens.len(), data).unwrap_or_else(|| {
            let name = self.names[usize::from(symbol)].clone();
            data.nodes.push(NodeInfo { name, ..NodeInfo::default() });
            data.shaping.visibilities.push(self.visibility(symbol));
            SyntaxKind(data.shaping.visibilities.len() as u16 - 1)
        });
        *self.nodes[usize::from(symbol)].insert(kind)
    }

    fn namesake<'n>(
        &self,
        symbol: u16,
        names: impl Iterator<Item = &'n String>,
        first: usize,
        data: &TableData,
    ) -> Option<SyntaxKind> {
        let is_same = |&(kind, name): &(usize, &String)| {
            *name == self.names[usize::from(symbol)]
                && data.shaping.visibilities[kind] == self.visibility(symbol)
        };
        (first..).zip(names).find(is_same).map(|it| SyntaxKind(it.0 as u16))
    }

    /// The rules for repetitions are the generator's, and mean nothing to a reader.
    fn rule_info(&self, symbol: u16) -> RuleInfo {
        let name = self.names[usize::from(symbol)].clone();
        let display = self.compiled.metadata()[usize::from(symbol)].is_named.then(|| words(&name));
        RuleInfo { name, display, shortest: ProductionId(0) }
    }
}

fn add_token<'d>(data: &'d mut TableData, name: &str, visibility: Visibility) -> &'d mut TokenInfo {
    data.shaping.visibilities.push(visibility);
    let mut token = TokenInfo { name: name.to_owned(), display: words(name), ..Default::default() };
    if visibility == Visibility::Anonymous {
        spell(&mut token, name);
    }
    data.tokens.push_mut(token)
}

/// Gives a token its one text.
pub(crate) fn spell(token: &mut TokenInfo, text: &str) {
    (token.literal, token.sample) = (Some(text.to_owned()), text.to_owned());
    token.display = match text {
        "`" => "backquote".to_owned(),
        _ if text.contains(char::is_control) => format!("`{}`", text.escape_default()),
        _ => format!("`{text}`"),
    };
}

/// `_for_statement` and `ForStatement` are both "for statement". The generator numbers the tokens
/// that have no name of their own, as in `string_token1`.
fn words(name: &str) -> String {
    let unnumbered = name.trim_end_matches(|it: char| it.is_ascii_digit()).strip_suffix("_token");
    let mut words = String::new();
    let mut is_in_word = false;
    for it in unnumbered.unwrap_or(name).trim_matches('_').chars() {
        words.extend((it.is_uppercase() && is_in_word).then_some(' '));
        words.push(if it == '_' { ' ' } else { it.to_ascii_lowercase() });
        is_in_word = it.is_lowercase();
    }
    words
}
