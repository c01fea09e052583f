//! Checks every rule as it is written, whether or not a start rule reaches it.

use lrmend::TextRange;
use lrmend::language::Typo;
use lrmend::raw::{TableData, literal_text};
use rustc_hash::FxHashSet;

use super::scope::Declared;
use super::tokens;
use crate::error::GrammarError;
use crate::ids::Id;
use crate::limits;
use crate::notation::ast::{
    Alternative, Atom, ExprKind, GrammarFile, LexerDecl, Name, RuleDecl, Sort,
};

pub(super) fn check(file: &GrammarFile, scope: &mut Declared<'_>, data: &TableData) {
    let mut checker = ReferenceChecker { file, scope, data, used: FxHashSet::default() };
    file.rules.iter().for_each(|rule| checker.rule(rule));
    if !file.rules.iter().any(|rule| rule.is_start) {
        let range = file.rules.first().map_or(TextRange::default(), |rule| rule.name.range);
        let error = GrammarError::new(range, "the grammar has no start rule");
        checker.scope.errors.push(error.with_help("write `start` before a capitalised rule"));
    }
    checker.warn_of_unused();
}

struct ReferenceChecker<'c, 'a> {
    file: &'c GrammarFile,
    scope: &'c mut Declared<'a>,
    data: &'c TableData,
    /// The names of the tokens and precedence words that rules mention.
    used: FxHashSet<&'c str>,
}

impl<'c> ReferenceChecker<'c, '_> {
    fn rule(&mut self, rule: &'c RuleDecl) {
        if let Some(excess) = rule.parameters.get(limits::PARAMETERS) {
            let message = format!("a rule has at most {} parameters", limits::PARAMETERS);
            return self.scope.error(excess.range, message);
        }
        self.scope.check_distinct(&rule.parameters);
        if rule.is_start && (rule.sort != Sort::Node || !rule.parameters.is_empty()) {
            let message = "a start rule makes the root, so it is capitalised and has no parameters";
            self.scope.error(rule.name.range, message);
        }
        match &rule.kind {
            Some(kind) if rule.sort != Sort::Node => {
                self.scope.error(kind.range, "a `choice` or `inline` rule makes no node");
            }
            Some(kind) if self.scope.tokens.contains_key(&*kind.text) => {
                self.scope.error(kind.range, format!("`{}` is a token, not a node", kind.text));
            }
            _ => {}
        }
        for alternative in &rule.alternatives {
            self.alternative(alternative, rule.sort != Sort::Inline);
        }
        for expr in rule.exprs() {
            if self.scope.errors.len() >= limits::FAULTS {
                return;
            }
            match &expr.kind {
                ExprKind::Literal(text) => {
                    let token = self.scope.literals[&**text];
                    self.use_token(token.index(), expr.range);
                }
                ExprKind::Reference(name, arguments) => self.reference(rule, name, arguments.len()),
                ExprKind::Group(group) => group.iter().for_each(|a| self.alternative(a, false)),
                ExprKind::Optional(_) | ExprKind::Star(_) | ExprKind::Plus(_) => {}
            }
        }
    }

    fn alternative(&mut self, alternative: &'c Alternative, is_top_level: bool) {
        for token in &alternative.reduces_before {
            self.scope.require_token(token);
            if !is_top_level {
                let message =
                    "`%reduce` ends a top-level alternative of a rule that is not `inline`";
                self.scope.error(token.name().range, message);
            }
        }
        if let Some(level) = &alternative.level {
            let token = self.scope.token(level).map(|token| &self.data.tokens[token.index()].name);
            self.used.insert(token.unwrap_or(&level.name().text));
            if self.scope.level(level, self.data).is_none() {
                let (range, text) = (level.name().range, level.text());
                let error = GrammarError::new(range, format!("`{text}` has no static level"));
                let help = format!("give it one, as in `precedence {{ left 10 {text}; }}`");
                self.scope.errors.push(error.with_help(help));
            }
        }
        if let Some(hook) = alternative.hook.as_ref().filter(|_| !is_top_level) {
            let message = "a hook ends a top-level alternative of a rule that is not `inline`";
            self.scope.error(hook.range, message);
        }
    }

    fn reference(&mut self, rule: &RuleDecl, name: &Name, given: usize) {
        let Name { text, range } = name;
        let wanted = if rule.parameters.iter().any(|parameter| parameter.text == *text) {
            0
        } else if let Some(&index) = self.scope.rules.get(&**text) {
            self.file.rules[index].parameters.len()
        } else if let Some(&token) = self.scope.tokens.get(&**text) {
            self.use_token(token.index(), *range);
            0
        } else {
            let error = GrammarError::new(*range, format!("`{text}` is not a rule or a token"));
            let help = self.advice(text);
            return self.scope.errors.push(error.with_help(help));
        };
        if given != wanted {
            let plural = if wanted == 1 { "" } else { "s" };
            self.scope
                .error(*range, format!("`{text}` takes {wanted} argument{plural}, not {given}"));
        }
    }

    fn advice(&self, unknown: &str) -> String {
        let tokens = self.file.tokens.iter().map(|token| &token.name);
        let mut names = self.file.rules.iter().map(|rule| &rule.name).chain(tokens);
        match names.find(|name| is_near(&name.text, unknown)) {
            Some(name) => format!("did you mean `{}`?", name.text),
            None => format!("declare it, or write {} for the literal text", literal_text(unknown)),
        }
    }

    fn use_token(&mut self, index: usize, range: TextRange) {
        let token = &self.data.tokens[index];
        self.used.insert(&token.name);
        if token.is_trivia {
            self.scope.error(range, format!("`{}` is trivia, which no rule can see", token.name));
        }
    }

    fn warn_of_unused(&mut self) {
        let bases = self.file.tokens.iter().filter_map(|token| token.reading_of.as_ref());
        self.used.extend(bases.map(|base| &*base.text));
        // A word may be declared just to reserve it, or to give it another reading.
        for entry in &self.file.lexer {
            if let LexerDecl::Soft { keywords, .. } = &entry.decl {
                let kinds = keywords.iter().filter_map(|keyword| self.scope.token(keyword));
                self.used.extend(kinds.map(|kind| &*self.data.tokens[kind.index()].name));
            }
        }
        for (_, token) in tokens::declared(self.file) {
            let Name { text, range } = &token.name;
            if !token.is_trivia && token.reading_of.is_none() && !self.used.contains(&**text) {
                let message = format!("token `{text}` is never used");
                self.scope.warnings.push(GrammarError::warning(*range, message));
            }
        }
        for member in self.file.levels.iter().flat_map(|level| &level.members) {
            let name = match (member, self.scope.token(member)) {
                (Atom::Word(_), Some(_)) => continue,
                (_, Some(token)) => &self.data.tokens[token.index()].name,
                (_, None) => &member.name().text,
            };
            if !self.used.contains(&**name) {
                let message = format!("`{}` has a level but is never used", member.text());
                self.scope.warnings.push(GrammarError::warning(member.name().range, message));
            }
        }
    }
}

/// Whether two names differ only in case, or by one typo. Very short names all differ by a letter,
/// so there only a swap counts.
fn is_near(a: &str, b: &str) -> bool {
    let (a, b) = (a.to_ascii_lowercase(), b.to_ascii_lowercase());
    let is_long = a.len().max(b.len()) > 2;
    a == b || Typo::between(&a, &b).is_some_and(|typo| is_long || typo == Typo::Swapped)
}
