//! The phases that take a syntax tree to a [`Lowered`].

use std::sync::Arc;

use lrmend::raw::{Symbol, TableData};

use super::fields::{self, FieldPool};
use super::scope::Declared;
use super::{
    LabelRules, Lowered, conditions, editor, expand, layout, levels, lexing, mistakes, preferences,
    recovery, references, tokens,
};
use crate::error::GrammarError;
use crate::lexer::Overlaps;
use crate::limits;
use crate::notation::ast::GrammarFile;
use crate::sources::Sources;

pub(super) fn lower(
    sources: &Arc<Sources>,
    ast: Arc<GrammarFile>,
) -> Result<Lowered, Vec<GrammarError>> {
    let file = &*ast;
    let mut data = TableData::default();
    let mut scope = Declared::new(file, &mut data);
    tokens::declare(file, &mut scope, &mut data);
    scope.checkpoint()?;

    let runtime_tokens = levels::declare(file, &mut scope, &mut data);
    references::check(file, &mut scope, &data);
    let dialects_off = conditions::declare(file, &mut scope, &mut data);
    recovery::apply(file, &mut scope, &mut data);
    mistakes::apply(file, &mut scope, &mut data);
    layout::apply(file, &mut scope, &mut data);
    let mut overlaps = Overlaps::new();
    lexing::apply(file, &mut scope, &mut data, &mut overlaps);
    let preferences = preferences::declare(file, &mut scope);
    scope.checkpoint()?;

    let mut grammar = Lowered {
        sources: sources.clone(),
        ast: ast.clone(),
        label_rules: Arc::new(LabelRules::new(&ast, &data)),
        field_pool: FieldPool::new(),
        data,
        rule_sources: Vec::new(),
        production_sources: Vec::new(),
        runtime_tokens,
        preferences,
        overlaps,
        dialects_off: 0,
        automaton_limit: limits::AUTOMATON,
        warnings: Vec::new(),
    };
    let is_used = expand::expand(file, &scope, &mut grammar).map_err(|error| vec![*error])?;
    for (rule, _) in file.rules.iter().zip(is_used).filter(|(_, is_used)| !is_used) {
        let message = format!("rule `{}` is never used", rule.name.text);
        scope.warnings.push(GrammarError::warning(rule.name.range, message));
    }
    editor::apply(file, &mut scope, &mut grammar);
    scope.warnings.extend(grammar.unproductive_rules(GrammarError::warning));
    grammar.keep_only(&grammar.live_productions()?);
    scope.errors.extend(cycle(&grammar));
    scope.errors.extend(conditions::store_marks(&mut grammar));
    scope.checkpoint()?;

    levels::infer(&mut grammar.data, &grammar.runtime_tokens);
    grammar.data.fields = fields::stored(&grammar);
    grammar.warnings = scope.warnings;
    // Only now, so that all dialects share their numbers and their typed tree.
    grammar.dialects_off = dialects_off;
    Ok(grammar)
}

/// A rule that derives itself gives some text endlessly many trees.
fn cycle(grammar: &Lowered) -> Option<GrammarError> {
    let cycle = grammar.data.cycle()?;
    let name = |&id| grammar.data.symbol_text(Symbol::Rule(grammar.production(id).rule));
    let names: Vec<_> = cycle.iter().chain(&cycle[..1]).map(name).collect();
    let message = format!("`{}` can consist of nothing but itself", names[0]);
    let help = format!("{}, and all that stands beside them can be empty", names.join(" → "));
    Some(GrammarError::new(grammar.source(cycle[0]).range, message).with_help(help))
}
