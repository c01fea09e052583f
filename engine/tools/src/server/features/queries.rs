//! Colours and symbols from a grammar's `highlights.scm` and `tags.scm`.

use lrmend::TextRange;
use lrmend::rowan::SyntaxKind;
use lrmend_query::{Argument, Directive, Match, Query};
use rustc_hash::{FxHashMap, FxHashSet};

use super::View;
use crate::frontend::Symbol;
use crate::server::protocol::TOKEN_TYPES;

/// The captures whose token type has another name. The empty one takes an outer colour away.
const TOKEN_TYPE_OF: [(&str, &str); 23] = [
    ("attribute", "decorator"),
    ("boolean", "keyword"),
    ("character", "string"),
    ("conditional", "keyword"),
    ("constant", "enumMember"),
    ("constant.builtin", "keyword"),
    ("constructor", "class"),
    ("embedded", ""),
    ("field", "property"),
    ("float", "number"),
    ("function.macro", "macro"),
    ("function.method", "method"),
    ("include", "keyword"),
    ("module", "namespace"),
    ("none", ""),
    ("repeat", "keyword"),
    ("string.regex", "regexp"),
    ("string.regexp", "regexp"),
    ("string.special.regex", "regexp"),
    ("tag", "type"),
    ("variable.builtin", "keyword"),
    ("variable.member", "property"),
    ("variable.parameter", "parameter"),
];

/// The definitions whose kind of symbol has another name.
const SYMBOL_KIND_OF: [(&str, &str); 2] = [("macro", "function"), ("type", "class")];

/// That of a pattern with no `#set! priority`.
const USUAL_PRIORITY: i32 = 100;

/// The colour that a query gives to a node or a token.
pub struct Highlight {
    pub token_type: &'static str,
    rank: Rank,
}

/// The priority, whether the pattern looks at more than the element, and the pattern. Query files
/// disagree on whether the general patterns come first or last.
type Rank = (i32, bool, usize);

/// `None` if the language has no query for colours, or it has hit a limit.
pub fn highlights(
    view: &View,
    range: TextRange,
) -> Option<FxHashMap<(TextRange, SyntaxKind), Highlight>> {
    let query = view.language.highlights()?;
    let types: FxHashMap<_, _> =
        query.capture_names().filter_map(|name| Some((name, token_type(name)?))).collect();
    let mut highlights = FxHashMap::<_, Highlight>::default();
    for found in
        query.matches_in(view.parse(), range).ok()?.iter().filter(|it| is_decided(query, it))
    {
        let priority = query.directives(found.pattern).iter().find_map(priority);
        for capture in &found.captures {
            let Some(&token_type) = types.get(capture.name) else { continue };
            let rank =
                (priority.unwrap_or(USUAL_PRIORITY), found.range != capture.range, found.pattern);
            let key = (capture.range, capture.kind);
            if highlights.get(&key).is_none_or(|it| it.rank <= rank) {
                highlights.insert(key, Highlight { token_type, rank });
            }
        }
    }
    Some(highlights)
}

/// Each `@definition.KIND` with its `@name`. Of several for one name, the first pattern's counts.
pub fn symbols<'a>(view: &View<'a>) -> Option<Vec<Symbol<'a>>> {
    let query = view.language.tags()?;
    let mut matches = query.matches(view.document.parse()).ok()?;
    matches.sort_by_key(|it| it.pattern);
    let symbol = |found: &Match<'a>| {
        let mut captures = found.captures.iter();
        let (kind, range) =
            captures.find_map(|it| Some((it.name.strip_prefix("definition.")?, it.range)))?;
        let kind = SYMBOL_KIND_OF.iter().find(|it| it.0 == kind).map_or(kind, |it| it.1);
        Some(Symbol::new(kind, range, found.get("name")?))
    };
    let mut names = FxHashSet::default();
    let symbols = matches.iter().filter(|it| is_decided(query, it)).filter_map(symbol);
    Some(symbols.filter(|it| names.insert(it.name)).collect())
}

/// The server cannot answer a predicate such as `#is-not? local`.
fn is_decided(query: &Query, found: &Match) -> bool {
    !query.directives(found.pattern).iter().any(|it| it.name.ends_with('?'))
}

fn priority(directive: &Directive) -> Option<i32> {
    match (&*directive.name, &*directive.arguments) {
        ("set!", [.., Argument::Text(key), Argument::Text(value)]) if key == "priority" => {
            value.parse().ok()
        }
        _ => None,
    }
}

/// By the longest start of the capture's name that is known: `function.call` is a `function`.
fn token_type(mut capture: &str) -> Option<&'static str> {
    loop {
        let renamed = TOKEN_TYPE_OF.iter().find(|it| it.0 == capture).map(|it| it.1);
        if let Some(found) = renamed.or_else(|| TOKEN_TYPES.into_iter().find(|&it| it == capture)) {
            return Some(found);
        }
        capture = capture.rsplit_once('.')?.0;
    }
}
