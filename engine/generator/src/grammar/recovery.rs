//! Applies the `recovery` blocks and their defaults.

use lrmend::raw::{TableData, TokenRole};

use super::scope::Declared;
use crate::ids::Id;
use crate::notation::ast::{GrammarFile, RecoveryDecl};

const DEFAULT_PAIRS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];
const DEFAULT_ROLES: [(&str, TokenRole); 2] =
    [(";", TokenRole::Terminator), (",", TokenRole::Separator)];

pub(super) fn apply(file: &GrammarFile, scope: &mut Declared<'_>, data: &mut TableData) {
    for (open, close) in DEFAULT_PAIRS {
        data.pairs
            .extend(scope.literals.get(open).copied().zip(scope.literals.get(close).copied()));
    }
    for declaration in &file.recovery {
        let atoms = match declaration {
            RecoveryDecl::Pair(open, close) => {
                match scope.require_token(open).zip(scope.require_token(close)) {
                    Some((opener, closer)) if opener == closer => {
                        scope.error(close.name().range, "a pair is two different tokens");
                    }
                    pair => data.pairs.extend(pair),
                }
                continue;
            }
            RecoveryDecl::Role(_, atoms)
            | RecoveryDecl::InsertCost(_, atoms)
            | RecoveryDecl::DeleteCost(_, atoms) => atoms,
        };
        for token in atoms.iter().filter_map(|atom| scope.require_token(atom)) {
            let token = &mut data.tokens[token.index()];
            match *declaration {
                RecoveryDecl::Role(role, _) => token.role = role,
                RecoveryDecl::InsertCost(cost, _) => token.insert_cost = Some(cost),
                RecoveryDecl::DeleteCost(cost, _) => token.delete_cost = Some(cost),
                RecoveryDecl::Pair(..) => {}
            }
        }
    }
    let mut seen = rustc_hash::FxHashSet::default();
    data.pairs.retain(|&pair| seen.insert(pair));
    for (literal, role) in DEFAULT_ROLES {
        if let Some(token) = scope.literals.get(literal)
            && data.tokens[token.index()].role == TokenRole::Plain
            && data.tokens.iter().all(|token| token.role != role)
        {
            data.tokens[token.index()].role = role;
        }
    }
}
