//! Builds an lrmend parser from a grammar at compile time.
//!
//! ```
//! mod list {
//!     lrmend_macros::grammar!(
//!         r#"
//!         token Number "number" = /[0-9]+/;
//!         trivia Space = /\s+/;
//!         start List "list" = '[' items:Number (',' items:Number)* ']';
//!         "#
//!     );
//! }
//!
//! let (list, errors) = list::ast::List::parse("[1, 2, 3");
//! assert_eq!(list.items().count(), 3);
//! assert_eq!(errors[0].repair.description, "insert `]`");
//! ```

mod arguments;
mod literal;
mod report;

use std::path::PathBuf;

use arguments::Arguments;
use lrmend_gen::{Grammar, GrammarError};
use proc_macro::{Group, Span, TokenStream, TokenTree};
use report::GrammarSource;

/// Expands to a grammar's `SyntaxKind`, its table and its typed tree. Give it a module of its own.
///
/// | Argument | Meaning |
/// |---|---|
/// | `r#"…"#` | The grammar's text |
/// | `file = "src/my.lrm"` | Or its path from the package's root. A change rebuilds the crate |
/// | `, actions` | Also generate typed actions |
/// | `, no_tree` | Leave out the typed tree |
///
/// The generated code needs the crate `lrmend`. A grammar's warnings are compiler warnings, and its
/// errors and conflicts are compile errors, each with its line and column:
///
/// ```compile_fail
/// lrmend_macros::grammar!("start Sum = Sum '+' Sum | '1';");
/// ```
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    match Arguments::parse(input) {
        Ok(arguments) => expand(&arguments).unwrap_or_else(|text| error(arguments.span, &text)),
        Err((span, message)) => error(span, &message),
    }
}

fn expand(arguments: &Arguments) -> Result<TokenStream, String> {
    let Arguments { string, span, options, .. } = arguments;
    let mut output = TokenStream::new();
    let source = if arguments.is_file {
        let root = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
        let path = PathBuf::from(root).join(string);
        let unreadable = |error| format!("cannot read {}: {error}", path.display());
        let text = std::fs::read_to_string(&path).map_err(unreadable)?;
        // Including the file is how the compiler learns that the crate depends on it.
        let path = std::path::absolute(&path).map_err(unreadable)?;
        let path = path.to_string_lossy();
        output.extend(tokens(&format!("const _: &[u8] = ::core::include_bytes!({path:?});")));
        GrammarSource { text, path: string.clone(), line: 1, column: 1 }
    } else {
        let column = span.column() + arguments.opening_length;
        GrammarSource { text: string.clone(), path: span.file(), line: span.line(), column }
    };

    let report = |fault: &GrammarError| match fault.is_warning {
        true => warning(*span, &source.describe(fault)),
        false => error(*span, &source.describe(fault)),
    };
    let code = Grammar::parse(&source.text).and_then(|grammar| {
        output.extend(grammar.warnings().iter().map(report));
        grammar.to_rust(options)
    });
    match code {
        Ok(code) => output.extend(tokens(&code)),
        Err(errors) => output.extend(errors.iter().map(report)),
    }
    Ok(output)
}

fn tokens(code: &str) -> TokenStream {
    code.parse().expect("generated code is made of Rust tokens")
}

fn error(span: Span, message: &str) -> TokenStream {
    placed(tokens(&format!("::core::compile_error!({message:?});")), span)
}

/// On stable Rust, the only warning that a macro can word is that of a deprecated item.
fn warning(span: Span, message: &str) -> TokenStream {
    let item = format!("#[deprecated = {message:?}] struct Grammar;");
    placed(tokens(&format!("const _: () = {{ {item} let _ = Grammar; }};")), span)
}

fn placed(tokens: TokenStream, span: Span) -> TokenStream {
    let place = |mut token| {
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), placed(group.stream(), span)).into();
        }
        token.set_span(span);
        token
    };
    tokens.into_iter().map(place).collect()
}
