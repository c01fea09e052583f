//! Compiles tree-sitter's query language.

mod names;
mod predicates;
mod scanner;

use std::collections::BTreeMap;
use std::mem::take;

use lrmend::Table;
use lrmend::rowan::SyntaxKind;
pub use predicates::{Argument, Directive};
use scanner::{Scanner, Word};

use crate::kinds::Kinds;
use crate::limits::{DEEPEST_QUERY, LONGEST_QUERY, MOST_EDGES};
use crate::matcher::{Builder, CaptureId, Fragment, Gap, KindTest, Mode, Predicate, Step};
use crate::{Query, QueryError};

struct Compiler<'t> {
    scanner: Scanner<'t>,
    builder: Builder,
    captures: BTreeMap<String, CaptureId>,
    /// Those of the current pattern.
    predicates: Vec<Predicate>,
    directives: Vec<Directive>,
    regex_bytes: usize,
    depth: usize,
}

/// A pattern, and how it joins its neighbours.
struct Term {
    fragment: Fragment,
    /// It is a group that starts with an anchor, and so has its own gap.
    is_anchored: bool,
    /// It is `_`, after which an anchor passes over nothing.
    is_bare_wildcard: bool,
}

impl From<Fragment> for Term {
    fn from(fragment: Fragment) -> Term {
        Term { fragment, is_anchored: false, is_bare_wildcard: false }
    }
}

pub fn compile(table: &Table, text: &str) -> Result<Query, QueryError> {
    if text.len() > LONGEST_QUERY {
        let message = format!("the query is longer than the limit of {LONGEST_QUERY} bytes");
        return Err(QueryError::new(0..0, message));
    }
    let mut compiler = Compiler {
        scanner: Scanner::new(text),
        builder: Builder::new(Kinds::new(table), Mode::Query),
        captures: BTreeMap::new(),
        predicates: Vec::new(),
        directives: Vec::new(),
        regex_bytes: 0,
        depth: 0,
    };
    let mut directives = Vec::new();
    while compiler.scanner.peek().is_some() {
        let start = compiler.scanner.offset();
        let term = compiler.term(&KindTest::Any)?;
        while compiler.scanner.is_at_predicate() {
            compiler.predicate()?;
        }
        compiler.builder.add_pattern(term.fragment, take(&mut compiler.predicates));
        directives.push(take(&mut compiler.directives));
        if compiler.builder.is_too_large() {
            let message = format!("the query has more than the limit of {MOST_EDGES} transitions");
            return Err(QueryError::new(start..start, message));
        }
    }
    Ok(Query { program: compiler.builder.finish(), directives, needed_words: vec![Vec::new()] })
}

impl Compiler<'_> {
    /// A pattern with its field, quantifiers and captures. `parent` is the node that it stands in.
    fn term(&mut self, parent: &KindTest) -> Result<Term, QueryError> {
        let start = self.scanner.offset();
        if self.depth == DEEPEST_QUERY {
            let message = format!("the query is nested deeper than the limit of {DEEPEST_QUERY}");
            return Err(QueryError::new(start..start, message));
        }
        self.depth += 1;
        let mut term = self.primary(parent)?;
        self.depth -= 1;
        loop {
            if let Some(Word { text, .. }) = self.capture_name()? {
                let new = |name: &String| self.builder.new_capture(Some(name));
                let capture = *self.captures.entry(text).or_insert_with_key(new);
                self.builder.for_first(&term.fragment, |step| step.captures.push(capture));
            } else if self.scanner.eat('?') {
                term.fragment = term.fragment.optional();
            } else if self.scanner.eat('+') {
                term.fragment = self.builder.repeated(term.fragment);
            } else if self.scanner.eat('*') {
                term.fragment = self.builder.repeated(term.fragment).optional();
            } else {
                return Ok(term);
            }
        }
    }

    fn primary(&mut self, parent: &KindTest) -> Result<Term, QueryError> {
        let opener = self.scanner.offset();
        if self.scanner.is_at_predicate() {
            return Err(QueryError::new(opener..opener + 1, "a predicate must follow a pattern"));
        } else if self.scanner.eat('[') {
            return self.alternatives(parent, opener).map(Term::from);
        } else if self.scanner.eat('(') {
            return match self.scanner.name(&[]) {
                Some(name) => self.node(&name, opener).map(Term::from),
                None => self.group(parent, opener),
            };
        } else if let Some(text) = self.scanner.string()? {
            let kinds = KindTest::OneOf(names::anonymous(self.builder.kinds(), &text)?);
            return Ok(self.builder.step(Step { kinds, ..Step::default() }).into());
        }
        let name = self.scanner.name(&[]).ok_or_else(|| self.scanner.expected("a pattern"))?;
        if name.text == "_" {
            return Ok(Term {
                is_bare_wildcard: true,
                ..self.builder.step(Step::default()).into()
            });
        }
        if !self.scanner.eat(':') {
            let help = format!("write `({0})` for a node, or `{0}:` for a field", name.text);
            return Err(QueryError::new(name.range, "a name cannot stand alone").with_help(help));
        }
        let field = names::field(self.builder.kinds(), parent, &name)?;
        let term = self.term(parent)?;
        self.builder.for_first(&term.fragment, |step| step.field = Some(field));
        Ok(term)
    }

    fn alternatives(&mut self, parent: &KindTest, opener: usize) -> Result<Fragment, QueryError> {
        let mut all = self.term(parent)?.fragment;
        while !self.scanner.closes(']', opener)? {
            match self.scanner.is_at_predicate() {
                true => self.predicate()?,
                false => all = all.or(self.term(parent)?.fragment),
            }
        }
        Ok(all)
    }

    fn group(&mut self, parent: &KindTest, opener: usize) -> Result<Term, QueryError> {
        if self.scanner.peek() == Some(')') {
            return Err(self.scanner.expected("a kind of node or a pattern"));
        }
        let is_anchored = self.scanner.peek() == Some('.');
        let mut inside = Step { kinds: parent.clone(), ..Step::default() };
        let fragment = self.siblings(&mut inside, Gap::None, opener)?;
        Ok(Term { is_anchored, ..fragment.into() })
    }

    /// The rest of `(name …)`.
    fn node(&mut self, name: &Word, opener: usize) -> Result<Fragment, QueryError> {
        let mut step = Step::default();
        step.kinds = if name.text == "_" {
            KindTest::Named
        } else if name.text == "MISSING" {
            step.text = Some(String::new());
            self.kind()?.map_or(KindTest::Any, |(_, kinds)| KindTest::OneOf(kinds))
        } else if self.scanner.eat('/') {
            let (member, kinds) = self.kind()?.ok_or_else(|| self.scanner.expected("a kind"))?;
            KindTest::OneOf(names::narrowed(self.builder.kinds(), name, &member, kinds)?)
        } else {
            KindTest::OneOf(names::named(self.builder.kinds(), name)?)
        };
        if !self.scanner.eat(')') {
            let children = self.siblings(&mut step, Gap::Any, opener)?;
            step.children = Some(self.builder.sequence(children));
        }
        Ok(self.builder.step(step))
    }

    /// A name or a string with its kinds, if one stands here.
    fn kind(&mut self) -> Result<Option<(Word, Vec<SyntaxKind>)>, QueryError> {
        let kinds = self.builder.kinds();
        if let Some(text) = self.scanner.string()? {
            return names::anonymous(kinds, &text).map(|kinds| Some((text, kinds)));
        }
        let name = self.scanner.name(&[]);
        name.map(|name| names::named(kinds, &name).map(|kinds| (name, kinds))).transpose()
    }

    /// The patterns up to a `)`. `edge` is the gap before the first and after the last, unless an
    /// anchor stands there. It is [`Gap::None`] in a group.
    fn siblings(
        &mut self,
        parent: &mut Step,
        edge: Gap,
        opener: usize,
    ) -> Result<Fragment, QueryError> {
        let (mut all, mut anchor) = (Fragment::gap(Gap::None), None);
        let (mut usual_gap, mut anchored_gap) = (edge, Gap::Anonymous);
        while !self.scanner.closes(')', opener)? {
            if self.scanner.is_at_predicate() {
                self.predicate()?;
            } else if self.scanner.eat('.') {
                anchor = Some(anchored_gap);
            } else if edge == Gap::Any && self.scanner.eat('!') {
                let name =
                    self.scanner.name(&[]).ok_or_else(|| self.scanner.expected("a field"))?;
                let field = names::field(self.builder.kinds(), &KindTest::Any, &name)?;
                parent
                    .absent_fields
                    .extend(Some(field).filter(|it| !parent.absent_fields.contains(it)));
            } else {
                let term = self.term(&parent.kinds)?;
                let gap =
                    anchor.take().unwrap_or(if term.is_anchored { Gap::None } else { usual_gap });
                // A group that is repeated goes on right after the last sibling that it has taken.
                let spaced = match edge == Gap::None && self.scanner.peek() == Some(')') {
                    true => term.fragment.after(gap),
                    false => self.builder.then(Fragment::gap(gap), term.fragment),
                };
                all = self.builder.then(all, spaced);
                usual_gap = Gap::Any;
                anchored_gap = if term.is_bare_wildcard { Gap::None } else { Gap::Anonymous };
            }
        }
        Ok(self.builder.then(all, Fragment::gap(anchor.map_or(edge, |_| Gap::Anonymous))))
    }

    fn capture_name(&mut self) -> Result<Option<Word>, QueryError> {
        if !self.scanner.eat('@') {
            return Ok(None);
        }
        let name = self.scanner.name(&['.']);
        name.map(Some).ok_or_else(|| self.scanner.expected("the name of a capture"))
    }
}
