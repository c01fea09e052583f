//! Reads the arguments of `grammar!`.

use lrmend_gen::RustOptions;
use proc_macro::{Delimiter, Span, TokenStream, TokenTree};

use crate::literal;

const USAGE: &str = "expected a grammar in a string, or `file = \"path\"`";

pub(crate) struct Arguments {
    /// The grammar's text, or its path if `is_file`.
    pub string: String,
    pub is_file: bool,
    pub span: Span,
    /// The length of the literal's opening, such as `r#"`.
    pub opening_length: usize,
    pub options: RustOptions,
}

impl Arguments {
    pub fn parse(input: TokenStream) -> Result<Arguments, (Span, String)> {
        let tokens = flattened(input);
        let (is_file, rest) = match &tokens[..] {
            [word, equals, rest @ ..] if spells(word, "file") && spells(equals, "=") => {
                (true, rest)
            }
            rest => (false, rest),
        };
        let (first, rest) = rest.split_first().ok_or((Span::call_site(), USAGE.to_owned()))?;
        let string = literal::value(&first.to_string()).ok_or((first.span(), USAGE.to_owned()))?;

        let mut options = RustOptions::new();
        for pair in rest.chunks(2) {
            if !spells(&pair[0], ",") {
                return Err((pair[0].span(), "expected `,`".to_owned()));
            }
            options = match pair.get(1) {
                None => options,
                Some(word) if spells(word, "actions") => options.actions(true),
                Some(word) if spells(word, "no_tree") => options.tree(false),
                Some(word) => {
                    return Err((word.span(), "expected `actions` or `no_tree`".to_owned()));
                }
            };
        }
        let opening_length = first.to_string().find('"').map_or(0, |quote| quote + 1);
        Ok(Arguments { string, is_file, span: first.span(), opening_length, options })
    }
}

fn spells(token: &TokenTree, text: &str) -> bool {
    token.to_string() == text
}

/// Opens the invisible groups in which `macro_rules!` passes on its arguments.
fn flattened(input: TokenStream) -> Vec<TokenTree> {
    let open = |token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            flattened(group.stream())
        }
        other => vec![other],
    };
    input.into_iter().flat_map(open).collect()
}
