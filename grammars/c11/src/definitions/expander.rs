//! Macro replacement as in ISO C (6.10.3), with GNU's `, ## __VA_ARGS__` and C23's `__VA_OPT__`.

use std::rc::Rc;
use std::sync::Arc;

use super::Definitions;
use super::macros::{Macro, Parts};
use crate::SyntaxKind as K;
use crate::lexer::outside::{self, Spelt};

/// The most tokens that one expansion may make, also those that are replaced again.
const MOST_TOKENS: usize = 4000;
/// The deepest that macros may lie in each other's bodies and arguments.
const DEEPEST: usize = 24;
/// Reading so many bytes of a definition is as much work as making a token.
const BYTES_PER_TOKEN: usize = 16;

#[derive(Clone)]
pub(super) struct Token {
    pub(super) kind: K,
    pub(super) text: Rc<str>,
    /// It is in the file, among the arguments of the macro.
    pub(super) is_written: bool,
}

/// Each method gives `None` once the work is over the limits, or if arguments do not fit.
pub(super) struct Expander<'a> {
    definitions: &'a Definitions,
    /// Which of its definitions an inner macro gets, or `None` if inner macros stay as they are.
    inner: Option<usize>,
    /// The macros that are being replaced, whose names stand for themselves meanwhile.
    active: Vec<Rc<str>>,
    /// The most definitions that an inner macro has had.
    pub(super) most_definitions: usize,
    depth: usize,
    budget: usize,
}

impl<'a> Expander<'a> {
    pub(super) fn new(definitions: &'a Definitions, inner: Option<usize>) -> Self {
        let (active, budget) = (Vec::new(), MOST_TOKENS);
        Expander { definitions, inner, active, most_definitions: 0, depth: 0, budget }
    }

    /// What the macro that starts `tokens` stands for, and how many of them it takes.
    pub(super) fn replace(&mut self, it: &Macro, tokens: &[Token]) -> Option<(Vec<Token>, usize)> {
        self.depth = Some(self.depth + 1).filter(|&depth| depth <= DEEPEST)?;
        let replaced = self.replace_here(it, tokens);
        self.depth -= 1;
        replaced
    }

    fn replace_here(&mut self, it: &Macro, tokens: &[Token]) -> Option<(Vec<Token>, usize)> {
        self.spend(1 + it.len() / BYTES_PER_TOKEN)?;
        let parts = it.parts();
        let (arguments, len) = match &parts.parameters {
            Some(names) => arguments(tokens, names.len(), parts.is_variadic)?,
            None => (Vec::new(), 1),
        };
        let substituted = self.substitute(&parts, &arguments)?;
        self.active.push(tokens[0].text.clone());
        let replaced = self.replace_all(&substituted).map(|it| self.with_call(it, &tokens[len..]));
        self.active.pop();
        replaced.map(|(replaced, taken)| (replaced, len + taken))
    }

    /// A macro's name at the end takes its arguments from the `rest`. Returns how much of that.
    fn with_call(&mut self, mut tokens: Vec<Token>, rest: &[Token]) -> (Vec<Token>, usize) {
        let is_called = rest.first().is_some_and(|it| it.kind == K::LParen);
        let callee = tokens.last().filter(|_| is_called);
        let Some((callee, definition)) = callee.and_then(|it| Some((it, self.definition(it)?)))
        else {
            return (tokens, 0);
        };
        let call = [std::slice::from_ref(callee), rest].concat();
        let replaced = self.spend(call.len()).and_then(|()| self.replace(&definition, &call));
        let Some((replaced, len)) = replaced else { return (tokens, 0) };
        tokens.pop();
        tokens.extend(replaced);
        (tokens, len - 1)
    }

    fn replace_all(&mut self, tokens: &[Token]) -> Option<Vec<Token>> {
        self.spend(tokens.len())?;
        let (mut done, mut rest) = (Vec::new(), tokens);
        while let Some(token) = rest.first() {
            let replaced = self.definition(token).and_then(|it| self.replace(&it, rest));
            let (replaced, len) = replaced.unwrap_or_else(|| (vec![token.clone()], 1));
            self.spend(0)?;
            done.extend(replaced);
            rest = &rest[len..];
        }
        Some(done)
    }

    /// What an inner name is replaced by.
    fn definition(&mut self, name: &Token) -> Option<Arc<Macro>> {
        let is_free = name.kind == K::Ident && !self.active.contains(&name.text);
        let nth = self.inner.filter(|_| is_free)?;
        let macros = self.definitions.macros(&name.text);
        self.most_definitions = self.most_definitions.max(macros.len());
        macros.get(nth).or(macros.first()).cloned()
    }

    fn substitute(&mut self, parts: &Parts<'_>, arguments: &[&[Token]]) -> Option<Vec<Token>> {
        let names = parts.parameters.as_deref().unwrap_or_default();
        let argument = |it: &Spelt<'_>| Some(arguments[names.iter().position(|name| name == it)?]);
        let has_rest = parts.is_variadic && arguments.last().is_some_and(|it| !it.is_empty());
        let body = without_options(&parts.body, has_rest);
        // Where the left operand of a `##` would start. It is empty if that is the end.
        let (mut tokens, mut left) = (Vec::<Token>::new(), 0);
        for (at, &token) in body.iter().enumerate() {
            let before = at.checked_sub(1).map(|it| body[it].kind);
            let is_pasted = before == Some(K::HashHash);
            let is_operand = is_pasted || body.get(at + 1).is_some_and(|it| it.kind == K::HashHash);
            let piece = match (token.kind, argument(token)) {
                (K::HashHash, _) => continue,
                (K::Hash, _) if parts.parameters.is_some() => continue,
                (_, Some(_)) if before == Some(K::Hash) => vec![Token::new(K::String, "\"\"")],
                (_, Some(argument)) if is_operand => argument.to_vec(),
                (_, Some(argument)) => self.replace_all(argument)?,
                (kind, None) => vec![Token::new(kind, &token.text)],
            };
            self.spend(piece.len())?;
            let Some(first) = tokens.get(left..).and_then(<[_]>::last).filter(|_| is_pasted) else {
                left = tokens.len();
                tokens.extend(piece);
                continue;
            };
            match piece.split_first() {
                None if first.kind == K::Comma && parts.is_variadic => _ = tokens.pop(),
                None => {}
                Some((second, rest)) => {
                    let pasted = [&*first.text, &second.text].concat();
                    self.spend(pasted.len() / BYTES_PER_TOKEN)?;
                    tokens.pop();
                    tokens.extend(tokens_of(&pasted));
                    tokens.extend_from_slice(rest);
                }
            }
        }
        Some(tokens)
    }

    fn spend(&mut self, tokens: usize) -> Option<()> {
        self.budget = self.budget.saturating_sub(tokens);
        (self.budget > 0).then_some(())
    }
}

impl Token {
    fn new(kind: K, text: &str) -> Token {
        Token { kind, text: text.into(), is_written: false }
    }
}

pub(super) fn tokens_of(text: &str) -> Vec<Token> {
    outside::tokens(text).map(|it| Token::new(it.kind, &it.text)).collect()
}

/// The `count` arguments after the name that starts `tokens`, and the length of the whole call.
fn arguments(tokens: &[Token], count: usize, is_variadic: bool) -> Option<(Vec<&[Token]>, usize)> {
    tokens.get(1).filter(|it| it.kind == K::LParen)?;
    let (mut arguments, mut start, mut depth) = (Vec::new(), 2, 0);
    let end = (2..tokens.len()).find(|&at| {
        let is_rest = is_variadic && arguments.len() + 1 >= count;
        match tokens[at].kind {
            K::LParen => depth += 1,
            K::RParen => depth -= 1,
            K::Comma if depth == 0 && !is_rest => {
                arguments.push(&tokens[std::mem::replace(&mut start, at + 1)..at])
            }
            _ => {}
        }
        depth < 0
    })?;
    if end > 2 || count > 0 {
        arguments.push(&tokens[start..end]);
    }
    if is_variadic && arguments.len() + 1 == count {
        arguments.push(&[]);
    }
    (arguments.len() == count).then_some((arguments, end + 1))
}

/// The body with each `__VA_OPT__(...)` replaced by its contents, or by nothing.
fn without_options<'b, 't>(body: &'b [Spelt<'t>], has_rest: bool) -> Vec<&'b Spelt<'t>> {
    let (mut kept, mut tokens) = (Vec::new(), body.iter());
    while let Some(token) = tokens.next() {
        if token.text != "__VA_OPT__" {
            kept.push(token);
            continue;
        }
        let mut depth = 1;
        let inside = tokens.by_ref().skip(1).take_while(|it| {
            depth += isize::from(it.kind == K::LParen) - isize::from(it.kind == K::RParen);
            depth > 0
        });
        kept.extend(inside.filter(|_| has_rest));
    }
    kept
}

#[test]
fn replacement_follows_the_standard() {
    let mut definitions = Definitions::default();
    definitions.add_own(
        "#define glue(a, b) a ## b\n#define indirect(a, b) glue(a, b)\n#define one 1\n\
         #define quote(a) #a\n#define alias glue\n#define itself itself + one\n#define none() 0\n\
         #define gnu(a, rest...) f(a, ## rest)\n#define c23(...) f(0 __VA_OPT__(, (__VA_ARGS__)))",
    );
    let replaced = |text: &str| {
        let tokens = Expander::new(&definitions, Some(0)).replace_all(&tokens_of(text)).unwrap();
        tokens.iter().map(|it| &*it.text).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(replaced("glue(one, 2) indirect(one, 2) glue(o, ne)"), "one2 12 1");
    assert_eq!(
        replaced("x glue(, y) glue(z,) glue(,) glue(a b, c d) glue(<, <)"),
        "x y z a bc d <<"
    );
    assert_eq!(replaced("quote(a, b) quote((a, b)) quote"), "quote ( a , b ) \"\" quote");
    assert_eq!(replaced("alias(el, se) itself none() none(1)"), "else itself + 1 0 none ( 1 )");
    assert_eq!(replaced("gnu(1) gnu(1, 2, 3)"), "f ( 1 ) f ( 1 , 2 , 3 )");
    assert_eq!(replaced("c23() c23(one, 2)"), "f ( 0 ) f ( 0 , ( 1 , 2 ) )");
}
