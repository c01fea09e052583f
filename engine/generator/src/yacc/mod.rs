//! Translates yacc and Bison grammars into the notation.

mod reader;
mod scanner;
mod writer;

use std::sync::Arc;

use crate::error::GrammarErrors;

/// Translates the text of a yacc or Bison file into the text of a `.lrm` file.
///
/// Tokens, aliases, precedence, rules and named references are kept. A comment at the top of the
/// result lists what was left out, such as actions and alternatives that use `error`.
///
/// ```
/// let grammar = lrmend_gen::import_yacc("%token NUM\n%left '+'\n%%\nsum: sum '+' sum | NUM;")?;
/// assert!(grammar.contains("left 10 '+';"));
/// lrmend_gen::table(&grammar)?;
/// # Ok::<(), lrmend_gen::GrammarErrors>(())
/// ```
pub fn import_yacc(text: &str) -> Result<String, GrammarErrors> {
    let imported = scanner::scan(text).and_then(reader::read).and_then(writer::write);
    imported.map_err(|error| GrammarErrors::new(&Arc::from(text), vec![*error]))
}

type Imported<T> = Result<T, Box<crate::GrammarError>>;

fn fail<T>(range: lrmend::TextRange, message: impl Into<String>) -> Imported<T> {
    Err(Box::new(crate::GrammarError::new(range, message)))
}
