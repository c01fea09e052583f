//! Puts the arguments into a macro's body, and applies `#`, `##` and `__VA_OPT__`.

use super::{BYTES_PER_TOKEN, MacroExpander, MacroToken, TooMuchWork, tokens_of};
use crate::SyntaxKind as K;
use crate::definitions::macros::{Parts, group_len};
use crate::lexer::outside::Spelt;

/// `None` is a placemarker, which stands for an empty operand of `##` (6.10.3.3).
type Substituted = Vec<Option<MacroToken>>;

struct Call<'a> {
    parts: &'a Parts<'a>,
    /// The last is missing if the call leaves the variable arguments out.
    arguments: Vec<Vec<MacroToken>>,
    /// Each argument is expanded once, when it is first needed.
    expanded: Vec<Option<Vec<MacroToken>>>,
}

impl MacroExpander<'_> {
    pub(super) fn substitute(
        &mut self,
        parts: &Parts<'_>,
        arguments: Vec<Vec<MacroToken>>,
    ) -> Result<Vec<MacroToken>, TooMuchWork> {
        let mut call = Call { parts, arguments, expanded: vec![None; parts.count()] };
        let tokens = self.substitute_in(&parts.body, &mut call, parts.is_variadic)?;
        Ok(tokens.into_iter().flatten().collect())
    }

    /// One `__VA_OPT__` may not stand in another, so only the whole body `may_have_options`.
    fn substitute_in(
        &mut self,
        mut body: &[Spelt<'_>],
        call: &mut Call<'_>,
        may_have_options: bool,
    ) -> Result<Substituted, TooMuchWork> {
        let (mut tokens, mut is_pasted) = (Substituted::new(), false);
        while let [token, rest @ ..] = body {
            body = rest;
            if token.kind == K::HashHash {
                is_pasted = true;
                continue;
            }
            let is_operand = is_pasted || body.first().is_some_and(|it| it.kind == K::HashHash);
            let piece = if token.kind == K::Hash && call.parts.parameters.is_some() {
                if let [operand, rest @ ..] = body {
                    body = option(operand, rest).map_or(rest, |it| it.1);
                }
                vec![Some(MacroToken::new(K::String, "\"\""))]
            } else if let Some((inside, rest)) = option(token, body).filter(|_| may_have_options) {
                body = rest;
                match self.expanded_argument(call, call.parts.count() - 1)?.is_empty() {
                    true => Vec::new(),
                    false => self.substitute_in(inside, call, false)?,
                }
            } else if let Some(nth) = call.parts.position(token) {
                let follows_comma = matches!(tokens.last(), Some(Some(it)) if it.kind == K::Comma);
                if is_pasted && follows_comma && call.lacks_variable_arguments(nth) {
                    tokens.pop();
                    tokens.push(None);
                }
                let argument = match is_operand {
                    true => call.argument(nth),
                    false => self.expanded_argument(call, nth)?,
                };
                argument.iter().cloned().map(Some).collect()
            } else {
                vec![Some(MacroToken::new(token.kind, &token.text))]
            };
            self.spend(piece.len())?;
            let mut piece = piece.into_iter();
            let first = piece.next().flatten();
            match std::mem::take(&mut is_pasted) {
                true => self.paste(&mut tokens, first)?,
                false => tokens.push(first),
            }
            tokens.extend(piece);
        }
        Ok(tokens)
    }

    /// Joins a token to the last one. Two that do not make one token stay apart.
    fn paste(
        &mut self,
        tokens: &mut Substituted,
        right: Option<MacroToken>,
    ) -> Result<(), TooMuchWork> {
        match (tokens.pop().flatten(), right) {
            (Some(left), Some(right)) => {
                let text = [&*left.text, &right.text].concat();
                self.spend(text.len() / BYTES_PER_TOKEN)?;
                match <[MacroToken; 1]>::try_from(tokens_of(&text)) {
                    Ok([pasted]) => tokens.push(Some(pasted)),
                    Err(_) => tokens.extend([Some(left), Some(right)]),
                }
            }
            (left, right) => tokens.push(left.or(right)),
        }
        Ok(())
    }

    fn expanded_argument<'c>(
        &mut self,
        call: &'c mut Call<'_>,
        nth: usize,
    ) -> Result<&'c [MacroToken], TooMuchWork> {
        if call.expanded[nth].is_none() {
            call.expanded[nth] = Some(self.expanded(call.argument(nth))?);
        }
        Ok(call.expanded[nth].as_deref().unwrap_or_default())
    }
}

impl Call<'_> {
    fn argument(&self, nth: usize) -> &[MacroToken] {
        self.arguments.get(nth).map_or(&[], Vec::as_slice)
    }

    /// Whether `nth` is the variable parameter, and GNU C drops a `,` that is pasted to it.
    fn lacks_variable_arguments(&self, nth: usize) -> bool {
        self.parts.is_variadic
            && nth + 1 == self.parts.count()
            && self.arguments.get(nth).is_none_or(|it| nth == 0 && it.is_empty())
    }
}

/// If the token starts `__VA_OPT__(...)`, what stands in the parentheses and what follows them.
fn option<'b, 't>(
    token: &Spelt<'_>,
    rest: &'b [Spelt<'t>],
) -> Option<(&'b [Spelt<'t>], &'b [Spelt<'t>])> {
    let len = (token.text == "__VA_OPT__").then(|| group_len(rest.iter().map(|it| it.kind)))??;
    Some((&rest[1..len - 1], &rest[len..]))
}
