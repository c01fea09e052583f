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

use std::path::{Path, PathBuf};

use arguments::Arguments;
use lrmend_gen::{Bases, Grammar, GrammarError};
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
/// | `, published_as = "my.lrm"` | Let other crates extend it, with this crate's `extend!` or `GRAMMARS` |
/// | `, base "name.lrm" = r#"…"#` | A grammar that it may extend. `extend!` supplies these |
///
/// A file extends files by their paths from its folder, and a text by those from the package's root.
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
    let root = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let path = root.join(if arguments.is_file { string } else { "Cargo.toml" });
    let texts: Vec<_> = arguments.bases.iter().map(|(name, text)| (&**name, &**text)).collect();
    let mut bases = Bases::new().beside(&path).with_texts(&texts);
    let source = if arguments.is_file {
        let text = std::fs::read_to_string(&path).map_err(|error| unreadable(&path, &error))?;
        output.extend(dependency(&path)?);
        GrammarSource { text, path: string.clone(), line: 1, column: 1 }
    } else {
        let column = span.column() + arguments.opening_length;
        GrammarSource { text: string.clone(), path: span.file(), line: span.line(), column }
    };

    let report = |fault: &GrammarError| match fault.is_warning {
        true => warning(*span, &source.describe(fault)),
        false => error(*span, &source.describe(fault)),
    };
    let code = Grammar::parse_with(&source.text, &mut bases).and_then(|grammar| {
        output.extend(grammar.warnings().iter().map(report));
        grammar.to_rust(options)
    });
    match code {
        Ok(code) => output.extend(tokens(&code)),
        Err(errors) => output.extend(errors.iter().map(report)),
    }
    for file in bases.files_read() {
        output.extend(dependency(file)?);
    }
    Ok(output)
}

/// Including a file is how the compiler learns that the crate depends on it.
fn dependency(path: &Path) -> Result<TokenStream, String> {
    let path = std::path::absolute(path).map_err(|error| unreadable(path, &error))?;
    Ok(tokens(&format!("const _: &[u8] = ::core::include_bytes!({:?});", path.to_string_lossy())))
}

fn unreadable(path: &Path, error: &std::io::Error) -> String {
    format!("cannot read {}: {error}", path.display())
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
