//! Which names are types, by the scopes of ISO C (6.2.1).
//!
//! A declarator's value on the stack is its name. Once it has parameters, it is the scope that holds
//! them and the name, which a function definition opens again for its body. Jourdan and Pottier
//! describe the corner cases in "A Simple, Possibly Correct LR Parser for C11".

use lrmend::language::{NameId, Reduction, Scope};

use crate::names::Evidence;
use crate::syntax::hook;

/// What a scope says of a name, unless it is undeclared.
pub(crate) const VARIABLE: u16 = 1;
pub(crate) const TYPEDEF: u16 = 2;

/// The value of specifiers with `typedef` among them. No name has it.
const DEFINES_TYPES: u32 = u32::MAX;
/// The value of specifiers in which a macro may hide a `typedef`, so that nothing is declared.
const HIDES_STORAGE: u32 = u32::MAX - 1;
/// Marks a value as a scope, so that it never equals a name.
const IS_SCOPE: u32 = 1 << 31;

#[inline]
pub(crate) fn reduce(hook: u8, it: &mut Reduction<'_>) {
    match hook {
        hook::END_SCOPE => it.set_scope(it.scope_before()),
        hook::TYPEDEF => it.set_value(DEFINES_TYPES),
        hook::NEXT_DECLARATOR => it.set_value(it.value(it.symbols())),
        hook::LAST_VALUE => it.set_value(it.value(0)),
        hook::INNER_VALUE => it.set_value(it.value(1)),
        hook::NO_VALUE => it.set_value(0),
        hook::HIDES_STORAGE => it.set_value(HIDES_STORAGE),
        hook::DECLARE => match it.value(it.symbols()) {
            HIDES_STORAGE => {}
            DEFINES_TYPES => declare(it, first_value(it), TYPEDEF),
            _ => declare(it, first_value(it), VARIABLE),
        },
        hook::PARAMETER | hook::ENUMERATOR => declare(it, first_value(it), VARIABLE),
        hook::PARAMETERS => {
            it.set_value(value_of(it.scope()));
            it.set_scope(it.scope_before());
        }
        hook::FUNCTION => attach_parameters(it),
        hook::START_FUNCTION => start_function(it),
        hook::END_FUNCTION => it.set_scope(scope_in(first_value(it))),
        hook::USED_AS_TYPE => note(it, Evidence::TYPE),
        hook::USED_AS_VALUE => note(it, Evidence::VALUE),
        hook::USED_AS_ATTRIBUTE => note(it, Evidence::ATTRIBUTE),
        hook::USED_AS_STATEMENT => note(it, Evidence::STATEMENT),
        hook::USED_AS_STRING => note(it, Evidence::STRING),
        hook::USED_AS_ENTRY => note(it, Evidence::ENTRY),
        hook::USED_AS_LABEL => note(it, Evidence::LABEL),
        hook::USED_WITH_ARGUMENTS => note(it, Evidence::ARGUMENTS),
        hook::USED_AS_HEADER => note(it, Evidence::LOOP | Evidence::IF),
        _ => {}
    }
}

fn value_of(scope: Scope) -> u32 {
    scope.value() | IS_SCOPE
}

fn scope_in(value: u32) -> Scope {
    Scope::from_value(value & !IS_SCOPE)
}

fn first_value(it: &Reduction<'_>) -> u32 {
    it.value(it.symbols() - 1)
}

fn name_of(it: &mut Reduction<'_>, declarator: u32) -> NameId {
    match declarator & IS_SCOPE {
        0 => NameId::from_value(declarator),
        _ => it.scopes().last(scope_in(declarator)).0,
    }
}

fn declare(it: &mut Reduction<'_>, declarator: u32, fact: u16) {
    let (name, scope) = (name_of(it, declarator), it.scope());
    if name != NameId::NONE && it.scopes().get(scope, name) != fact {
        let scope = it.scopes().bind(scope, name, fact);
        it.set_scope(scope);
    }
}

/// Only the parameters nearest to the name belong to it: `a`, not `b`, in `(*f(int a))(int b)`.
fn attach_parameters(it: &mut Reduction<'_>) {
    let (parameters, inner) = (scope_in(it.value(0)), first_value(it));
    if inner & IS_SCOPE == 0 {
        let scope = it.scopes().bind(parameters, NameId::from_value(inner), VARIABLE);
        it.set_value(value_of(scope));
    }
}

/// Declares the function, keeps that scope as the value to return to, and opens the parameters'.
fn start_function(it: &mut Reduction<'_>) {
    // The specifiers may be missing before the declarator, and attributes may follow it.
    let is_function = |value: &u32| value & IS_SCOPE != 0 && *value < HIDES_STORAGE;
    let declarator = (0..it.symbols()).map(|back| it.value(back)).find(is_function);
    declare(it, declarator.unwrap_or(0), VARIABLE);
    it.set_value(value_of(it.scope()));
    if let Some(declarator) = declarator {
        it.set_scope(scope_in(declarator));
    }
}

/// Remembers how a name that the file does not declare was read.
fn note(it: &mut Reduction<'_>, evidence: Evidence) {
    let (name, scope) = (NameId::from_value(first_value(it)), it.scope());
    if name != NameId::NONE && it.scopes().get(scope, name) == 0 {
        let known = it.note(name);
        it.set_note(name, known | evidence.bits());
    }
}
