//! How ambiguous a text is, counted apart from the runtime.

use lrmend::raw::{Action, StateId, TableData};
use lrmend::{Table, Token, TokenKind};

/// So many readings, added up over the tokens, stay well within the limits of forks.
const MOST_EXTRA_READINGS: usize = 128;

/// The first tokens of a text: as many as forks are sure to settle exactly.
pub fn within_limits_of_forks<'a>(table: &'a Table, text: &'a str) -> Vec<Token<'a>> {
    let (data, mut extra) = (table.raw(), 0);
    let mut stacks = vec![vec![data.starts[0].state]];
    let is_within = |token: &Token<'_>| {
        if !data.tokens[usize::from(token.kind.0)].is_trivia {
            stacks = stacks.drain(..).flat_map(|it| all_after(data, it, token.kind)).collect();
            extra += stacks.len().saturating_sub(1);
        }
        extra < MOST_EXTRA_READINGS
    };
    table.tokens(text).take_while(is_within).collect()
}

/// Takes both sides of every choice, also of those that a guard or precedence would make.
fn all_after(data: &TableData, stack: Vec<StateId>, token: TokenKind) -> Vec<Vec<StateId>> {
    let action = |stack: &[StateId]| data.actions.get(stack[stack.len() - 1], token.0);
    let (mut pending, mut done) = (vec![(action(&stack), stack)], Vec::new());
    while let Some((next, mut stack)) = pending.pop().filter(|_| done.len() <= MOST_EXTRA_READINGS)
    {
        match next {
            Action::Error | Action::Accept => {}
            Action::Shift(state) => done.push([stack, vec![state]].concat()),
            Action::Reduce(id) => {
                let production = &data.productions[usize::from(id.0)];
                stack.truncate(stack.len() - production.symbols.len());
                stack.extend(data.gotos.target(stack[stack.len() - 1], production.rule.0));
                pending.push((action(&stack), stack));
            }
            Action::ShiftOrReduce(state, id) => {
                pending
                    .extend([(Action::Shift(state), stack.clone()), (Action::Reduce(id), stack)]);
            }
            Action::Either(nth) => {
                let choice = data.choices[usize::from(nth)];
                pending.extend([(choice.first, stack.clone()), (choice.second, stack)]);
            }
        }
    }
    done
}
