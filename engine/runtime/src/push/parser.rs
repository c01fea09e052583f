//! The push parser that builds a tree.

use super::feed::Feed;
use crate::driver::unparsed;
use crate::tree::TreeBuilder;
use crate::{Options, Parse, Table, Token, TokenKind};

/// Builds a tree from tokens that the caller pushes.
#[derive(Clone)]
pub struct Parser(Feed);

impl Parser {
    /// A parser for the grammar's first start rule.
    pub fn new(table: &Table) -> Parser {
        Parser::with_options(table, &Options::default())
    }

    /// A parser with other settings.
    pub fn with_options(table: &Table, options: &Options) -> Parser {
        Parser(Feed::new(table, options, Some(TreeBuilder::new(options.max_depth))))
    }

    /// Takes the next token. An error is repaired once enough tokens have followed it.
    pub fn push(&mut self, token: Token<'_>) {
        self.0.push_and_parse(token);
    }

    /// Exactly the tokens that may come next, with [`TokenKind::END`] if the text may end here.
    /// If declared conflicts leave 256 or more readings open, some may be missing.
    /// After an error, they follow from the best repair of what has been pushed so far.
    pub fn expected(&mut self) -> Vec<TokenKind> {
        self.0.expected()
    }

    /// Ends the text.
    pub fn finish(mut self) -> Parse {
        self.0.finish();
        let root = self.0.root;
        match self.0.refusal.take() {
            Some(refusal) => unparsed(&self.0.table, &self.0.text, *refusal),
            None => {
                let mut driver = self.0.driver();
                driver.commit_all(root);
                let parse = driver.result(root).0;
                match self.0.concluded(parse.diagnostics()) {
                    Some(named) => parse.with_diagnostics(named),
                    None => parse,
                }
            }
        }
    }
}
