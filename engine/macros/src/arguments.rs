//! Reads the arguments of `grammar!`.

use lrmend_gen::RustOptions;
use proc_macro::{Delimiter, Span, TokenStream, TokenTree};

use crate::literal;

const USAGE: &str = "expected a grammar in a string, or `file = \"path\"`";
const OPTIONS: &str =
    r#"expected `actions`, `no_tree`, `published_as = "name"` or `base "name" = "text"`"#;

pub(crate) struct Arguments {
    /// The grammar's text, or its path if `is_file`.
    pub string: String,
    pub is_file: bool,
    pub span: Span,
    /// The length of the literal's opening, such as `r#"`.
    pub opening_length: usize,
    pub options: RustOptions,
    /// The grammars that it may extend, each with its name.
    pub bases: Vec<(String, String)>,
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

        let (mut options, mut bases) = (RustOptions::new(), Vec::new());
        let mut groups = rest.split(|token| spells(token, ","));
        if let Some([stray, ..]) = groups.next() {
            return Err((stray.span(), "expected `,`".to_owned()));
        }
        let string_of = |token: &TokenTree| {
            literal::value(&token.to_string()).ok_or((token.span(), "expected a string".to_owned()))
        };
        for group in groups {
            match group {
                [] => {}
                [word] if spells(word, "actions") => options = options.actions(true),
                [word] if spells(word, "no_tree") => options = options.tree(false),
                [word, equals, name] if spells(word, "published_as") && spells(equals, "=") => {
                    options = options.published_as(&string_of(name)?);
                }
                [word, name, equals, text] if spells(word, "base") && spells(equals, "=") => {
                    bases.push((string_of(name)?, string_of(text)?));
                }
                [first, ..] => return Err((first.span(), OPTIONS.to_owned())),
            }
        }
        let opening_length = first.to_string().find('"').map_or(0, |quote| quote + 1);
        Ok(Arguments { string, is_file, span: first.span(), opening_length, options, bases })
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
