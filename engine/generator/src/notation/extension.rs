//! Reads a grammar with those that it extends, and joins them into one.

use lrmend::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{Atom, GrammarFile, Layer, LexerDecl, Name, RuleDecl};
use super::{complement, declarations};
use crate::bases::{self, Bases};
use crate::error::GrammarError;
use crate::limits;
use crate::sources::Sources;

type Errors = Vec<GrammarError>;

/// Reads the first of the `sources`, and adds the others as it meets them.
pub(crate) fn read(sources: &mut Sources, bases: &mut Bases) -> Result<GrammarFile, Errors> {
    let mut reader = Reader { sources, bases, open: Vec::new(), joined: GrammarFile::default() };
    reader.read(0)?;
    complement::expand(&mut reader.joined)?;
    Ok(reader.joined)
}

struct Reader<'r> {
    sources: &'r mut Sources,
    bases: &'r mut Bases,
    /// The files that wait for their bases.
    open: Vec<usize>,
    joined: GrammarFile,
}

impl Reader<'_> {
    fn read(&mut self, index: usize) -> Result<(), Errors> {
        let source = self.sources[index].clone();
        if self.sources.size() > limits::TEXT {
            let message = format!("the grammar is over the limit of {} bytes", limits::TEXT);
            return Err(vec![GrammarError::new(source.entry, message)]);
        }
        let layer = declarations::parse(&source.text, source.origin)?;
        self.open.push(index);
        for base in &layer.bases {
            let fail = |message: String| vec![GrammarError::new(base.range, message)];
            let name = bases::resolve(source.name.as_deref(), &base.text);
            match self.sources.iter().position(|it| it.name.as_ref() == Some(&name)) {
                Some(known) if self.open.contains(&known) => {
                    return Err(fail(format!("`{}` extends itself", base.text.escape_debug())));
                }
                Some(_) => continue,
                None if self.sources.len() == limits::FILES => {
                    return Err(fail(format!(
                        "the grammar has more files than the limit of {}",
                        limits::FILES
                    )));
                }
                None => {}
            }
            let (text, path) = self.bases.read(&name, &base.text).map_err(fail)?;
            let entry = if index == 0 { base.range } else { source.entry };
            let added = self.sources.add(name, path, &text, entry);
            self.read(added)?;
        }
        self.open.pop();
        let errors = join(&mut self.joined, layer);
        if errors.is_empty() { Ok(()) } else { Err(errors) }
    }
}

/// Puts a file on top of all that it extends.
fn join(base: &mut GrammarFile, layer: Layer) -> Errors {
    let Layer { own, overriding, overridden_blocks, additions, .. } = layer;
    let mut errors = redeclared(base, &own);
    overridden_blocks.iter().for_each(|name| clear_block(base, &name.text));
    override_declarations(base, overriding, &mut errors);
    drop_restated_entries(base, &own);

    let is_extension = !base.rules.is_empty();
    // The first start rule is the default, and the first `prefer` entry that covers a conflict counts.
    let (starts, rules): (Vec<_>, Vec<_>) =
        own.rules.into_iter().partition(|it| is_extension && it.is_start);
    base.rules.splice(..0, starts);
    base.rules.extend(rules);
    base.preferences.splice(..0, own.preferences);
    base.tokens.extend(own.tokens);
    base.nodes.extend(own.nodes);
    base.dialects.extend(own.dialects);
    base.contexts.extend(own.contexts);
    base.dialect_choices.extend(own.dialect_choices);
    base.levels.extend(own.levels);
    base.recovery.extend(own.recovery);
    base.mistakes.extend(own.mistakes);
    base.editor.extend(own.editor);
    base.lexer.extend(own.lexer);
    base.layout.extend(own.layout);
    base.targets.extend(own.targets);
    base.signs.extend(own.signs);
    add_alternatives(base, additions, &mut errors);
    errors
}

fn declared_names(file: &GrammarFile) -> impl Iterator<Item = &Name> {
    file.tokens.iter().map(|it| &it.name).chain(file.rules.iter().map(|it| &it.name))
}

fn redeclared(base: &GrammarFile, own: &GrammarFile) -> Errors {
    let known: FxHashMap<&str, TextRange> =
        declared_names(base).map(|it| (&*it.text, it.range)).collect();
    let errors = declared_names(own).filter_map(|Name { text, range }| {
        let message = format!("`{text}` is declared in a grammar that this one extends");
        let help = format!(
            "write `override` to replace it, or `{text} |= …;` to add alternatives to a rule"
        );
        Some(
            GrammarError::new(*range, message)
                .with_label(*known.get(&**text)?, "first declared here")
                .with_help(help),
        )
    });
    errors.collect()
}

fn clear_block(base: &mut GrammarFile, block: &str) {
    match block {
        "precedence" => base.levels.clear(),
        "conflicts" => base.preferences.clear(),
        "lexer" => base.lexer.clear(),
        "layout" => base.layout.clear(),
        "targets" => base.targets.clear(),
        "foreign" => base.signs.clear(),
        "editor" => base.editor.clear(),
        _ => (base.recovery, base.mistakes) = Default::default(),
    }
}

fn positions<'n>(names: impl Iterator<Item = &'n Name>) -> FxHashMap<String, usize> {
    names.map(|name| name.text.clone()).zip(0..).collect()
}

fn override_declarations(base: &mut GrammarFile, overriding: GrammarFile, errors: &mut Errors) {
    let unknown = |what: &str, Name { text, range }: &Name| {
        GrammarError::new(*range, format!("there is no {what} `{text}` to override"))
    };
    let tokens = positions(base.tokens.iter().map(|it| &it.name));
    for token in overriding.tokens {
        match tokens.get(&token.name.text) {
            Some(&index) => base.tokens[index] = token,
            None => errors.push(unknown("token", &token.name)),
        }
    }
    let rules = positions(base.rules.iter().map(|it| &it.name));
    for rule in overriding.rules {
        let Some(&index) = rules.get(&rule.name.text) else {
            errors.push(unknown("rule", &rule.name));
            continue;
        };
        // The base's blocks may name them, and a reserved word stays reserved.
        let old = std::mem::replace(&mut base.rules[index], rule);
        base.spare_literals
            .extend(old.literals().map(|(text, range)| Name { text: text.to_owned(), range }));
    }
}

/// A token has one level and one other reading, so a new one takes the place of the old.
fn drop_restated_entries(base: &mut GrammarFile, own: &GrammarFile) {
    let fixed = own.levels.iter().filter(|level| level.fixed.is_some());
    let levelled: FxHashSet<_> = fixed.flat_map(|level| &level.members).map(Atom::text).collect();
    for level in base.levels.iter_mut().filter(|level| level.fixed.is_some()) {
        level.members.retain(|member| !levelled.contains(&member.text()));
    }
    base.levels.retain(|level| !level.members.is_empty());

    let soft = own.lexer.iter().filter_map(|entry| match &entry.decl {
        LexerDecl::Soft { keywords, .. } => Some(keywords),
        _ => None,
    });
    let soft: FxHashSet<_> = soft.flatten().map(Atom::text).collect();
    for entry in &mut base.lexer {
        if let LexerDecl::Soft { keywords, .. } = &mut entry.decl {
            keywords.retain(|keyword| !soft.contains(&keyword.text()));
        }
    }
}

fn add_alternatives(base: &mut GrammarFile, additions: Vec<RuleDecl>, errors: &mut Errors) {
    let rules = positions(base.rules.iter().map(|it| &it.name));
    let parameters =
        |rule: &RuleDecl| rule.parameters.iter().map(|it| it.text.clone()).collect::<Vec<_>>();
    for addition in additions {
        let Name { text, range } = &addition.name;
        match rules.get(text).map(|&index| &mut base.rules[index]) {
            Some(rule) if parameters(rule) == parameters(&addition) => {
                rule.alternatives.extend(addition.alternatives)
            }
            Some(rule) => {
                let error = GrammarError::new(*range, format!("`{text}` has other parameters"));
                errors.push(error.with_label(rule.name.range, "repeat them as they are here"));
            }
            None => errors
                .push(GrammarError::new(*range, format!("there is no rule `{text}` to add to"))),
        }
    }
}
