//! Translates yacc and Bison grammars into the notation.

mod defaults;
mod lex;
mod prepare;
mod reader;
mod scanner;
mod writer;

use crate::error::{GrammarErrors, printable};
use crate::sources::Sources;

/// Translates the text of a yacc or Bison file into the text of a `.lrm` file.
///
/// Tokens, aliases, precedence, rules and named references are kept. A comment at the top of the
/// result lists what was left out, such as actions and alternatives that use `error`.
/// Conflicts are settled as Bison settles them, and each such choice is listed there too.
///
/// ```
/// let grammar = lrmend_gen::import_yacc("%token NUM\n%left '+'\n%%\nsum: sum '+' sum | NUM;")?;
/// assert!(grammar.contains("left 10 '+';"));
/// lrmend_gen::table(&grammar)?;
/// # Ok::<(), lrmend_gen::GrammarErrors>(())
/// ```
pub fn import_yacc(text: &str) -> Result<String, GrammarErrors> {
    import(text, None).map_err(|error| GrammarErrors::new(&Sources::new(text), vec![*error]))
}

/// The same as [`import_yacc`], and gives the tokens their patterns from a lex or flex file.
///
/// The result cuts a text as flex does, and lists at its top each way in which it may not. Errors
/// point into `yacc`.
///
/// ```
/// let yacc = "%token NUM\n%%\nsum: sum '+' NUM | NUM;";
/// let lex = "%%\n[0-9]+ return NUM;\n[ \\n]+ ;";
/// let table = lrmend_gen::table(&lrmend_gen::import_yacc_with_lexer(yacc, lex)?)?;
/// assert!(lrmend::check(&table, "1 + 23").is_empty());
/// # Ok::<(), lrmend_gen::GrammarErrors>(())
/// ```
pub fn import_yacc_with_lexer(yacc: &str, lex: &str) -> Result<String, GrammarErrors> {
    import(yacc, Some(lex)).map_err(|error| GrammarErrors::new(&Sources::new(yacc), vec![*error]))
}

fn import(yacc: &str, lex: Option<&str>) -> Imported<String> {
    let mut file = reader::read(yacc)?;
    let mut notes = prepare::prepare(&mut file);
    notes.extend(defaults::write_out(&mut file)?);
    if let Some(lex) = lex {
        let (lexer, lexer_notes) = lex::read(lex, &file);
        file.lexer = lexer;
        notes.extend(lexer_notes);
    }
    let written = writer::write(&file)?;
    if written.has_external_token {
        notes.push("A token with no `=` comes from your lexer, or needs a pattern.".to_owned());
    }
    let notes: String = notes.iter().map(|note| format!("// - {}\n", printable(note))).collect();
    Ok(format!("// Imported from a yacc grammar.\n{notes}\n{}", written.text))
}

type Imported<T> = Result<T, Box<crate::GrammarError>>;

fn fail<T>(range: lrmend::TextRange, message: impl Into<String>) -> Imported<T> {
    Err(Box::new(crate::GrammarError::new(range, message)))
}
