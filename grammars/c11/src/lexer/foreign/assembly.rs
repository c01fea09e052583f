//! Lines that only an assembler reads.

use super::{CodeToken, Sign};
use crate::SyntaxKind as K;
use crate::lexer::raw::Raw;
use crate::lexer::words;

/// Directives of the GNU assembler and of NASM, after their `.` or `%`.
const DIRECTIVES: &str = "\
    macro endm endmacro text data section pushsection popsection globl global extern weak hidden \
    type size align balign p2align byte word long quad ascii asciz equ set rept endr irp if \
    ifdef ifndef endif include define assign syntax arch fpu intel_syntax";

/// How many tokens come before the first that shows C: a keyword, a `{` or a call's `;`. Assemblers'
/// comments and directives may hold those too.
pub(super) fn len_before_c(tokens: &[CodeToken<'_>]) -> usize {
    let (mut is_free_text, mut last) = (false, "");
    let before = tokens.iter().take_while(|token| {
        is_free_text &= !token.starts_line;
        is_free_text |= token.starts_line && matches!(token.text, "." | "%" | "#" | ";" | "@");
        let is_c = match token.raw {
            Raw::Word => words::iso_keyword(token.text).is_some(),
            Raw::Mark(K::LBrace) => token.starts_line || matches!(last, ")" | "="),
            Raw::Mark(K::Semicolon) => last == ")",
            _ => false,
        };
        is_free_text |= token.text == ";";
        last = token.text;
        is_free_text || !is_c
    });
    before.count()
}

pub(super) fn signs<'a>(tokens: &'a [CodeToken<'_>]) -> impl Iterator<Item = Sign> + 'a {
    // The arguments of a macro may be anything.
    let mut parens = 0isize;
    tokens[..len_before_c(tokens)].chunk_by(|_, next| !next.starts_line).filter_map(move |line| {
        let sign = (parens <= 0).then(|| directive(line).or_else(|| instruction(line)));
        let count = |mark: &str| line.iter().filter(|it| it.text == mark).count() as isize;
        parens += count("(") - count(")");
        sign?
    })
}

/// `.macro name`, but not the designator in `.size = 1`.
fn directive(line: &[CodeToken<'_>]) -> Option<Sign> {
    let [mark, name, rest @ ..] = line else { return None };
    let is_directive = matches!(mark.text, "." | "%")
        && name.start == mark.start + 1
        && DIRECTIVES.split(' ').any(|it| it == name.text)
        && !rest.first().is_some_and(|it| matches!(it.text, "=" | "[" | "," | ";"));
    Sign::new(&line[..2], true).filter(|_| is_directive)
}

/// `mov %eax, %ebx` or `add r0, r1, #4`: a word, and an operand that starts as no expression does.
fn instruction(line: &[CodeToken<'_>]) -> Option<Sign> {
    let [CodeToken { raw: Raw::Word, .. }, operands @ ..] = line else { return None };
    let is_odd =
        |pair: &[CodeToken<'_>]| pair[0].text == "," && matches!(pair[1].text, "%" | "#" | "[");
    let is_instruction = operands.first()?.text != "(" && operands.windows(2).any(is_odd);
    Sign::new(line, false).filter(|_| is_instruction)
}
