//! A replacement, ready to be filled in.

use std::ops::Range;

use crate::QueryError;
use crate::kinds::Supertypes;
use crate::pattern::{Reader, Reading, Snippet};
use crate::syntax::Syntax;

#[derive(Debug)]
pub struct Template {
    pub snippet: Snippet,
    /// The offsets of the line breaks that lie inside a token, after which nothing may be indented.
    pub verbatim_breaks: Vec<usize>,
    /// It is several statements or the like, and not one node.
    pub is_run: bool,
    /// The supertypes that it can be of.
    pub roles: Supertypes,
    /// The supertypes of code in parentheses, in this grammar.
    pub operand_roles: Supertypes,
}

impl Template {
    pub fn new(reader: &Reader, pattern: &Snippet, text: &str) -> Result<Template, QueryError> {
        let snippet = Snippet::new(text)?;
        check_holes(pattern, &snippet)?;
        let mut template = Template {
            snippet,
            verbatim_breaks: Vec::new(),
            is_run: false,
            roles: 0,
            operand_roles: 0,
        };
        if template.is_empty() {
            return Ok(template);
        }
        for Reading { draft, parse, code, is_run, .. } in reader.read(&template.snippet)? {
            let syntax = Syntax::new(&reader.kinds, &draft.text, &parse);
            template.is_run |= is_run;
            template.roles |= syntax.only(code).map_or(0, |it| syntax.role(&it));
            let tokens = syntax.leaves(draft.range).filter(|it| syntax.is_code(it));
            let offsets = tokens.flat_map(|it| Range::<usize>::from(it.text_range()));
            let breaks = offsets.filter(|&it| draft.text.as_bytes()[it] == b'\n');
            let origin = |it: usize| draft.origins.get(it.checked_sub(draft.range.start().into())?);
            template.verbatim_breaks = breaks.filter_map(origin).copied().collect();
        }
        for Reading { draft, parse, code, .. } in
            reader.read(&Snippet::new("($A)")?).unwrap_or_default()
        {
            let syntax = Syntax::new(&reader.kinds, &draft.text, &parse);
            template.operand_roles |= syntax.only(code).map_or(0, |it| syntax.role(&it));
        }
        Ok(template)
    }

    /// Whether it deletes the match.
    pub fn is_empty(&self) -> bool {
        self.snippet.code.is_empty()
    }

    /// Whether it is one hole and nothing else.
    pub fn is_bare_hole(&self) -> bool {
        self.snippet.holes.first().is_some_and(|it| it.range.len() == self.snippet.code.len())
    }
}

fn check_holes(pattern: &Snippet, replacement: &Snippet) -> Result<(), QueryError> {
    let named = || pattern.holes.iter().filter(|it| it.name.is_some());
    for hole in &replacement.holes {
        let spelling = replacement.spelling(hole);
        if named().any(|it| pattern.spelling(it) == spelling) {
            continue;
        }
        let error = |message| replacement.error(hole.range.clone(), message);
        return Err(match hole.name {
            Some(_) => error(format!("the pattern has no hole `{spelling}`"))
                .with_nearest(spelling, named().map(|it| pattern.spelling(it))),
            None => error(format!("`{spelling}` captures nothing, so it cannot be filled in")),
        });
    }
    Ok(())
}
