//! The cells of ACTION and GOTO, and how they are spelt.

use lrmend::TokenKind;
use lrmend::raw::{Action, RuleId, StateId, Symbol, TableData, Test};

/// Choices nest one level for each action of a cell. Deeper ones are left out.
const DEEPEST_CHOICE: usize = 8;

pub fn states(data: &TableData) -> impl Iterator<Item = StateId> + use<> {
    (0..data.states.len()).map(|state| StateId(state as u16))
}

/// A state's filled cells, in the order of their symbols. A GOTO is the shift of a rule.
pub fn cells(data: &TableData, state: StateId) -> impl Iterator<Item = (Symbol, Action)> {
    let tokens = (0..data.tokens.len()).map(|id| Symbol::Token(TokenKind(id as u16)));
    let rules = (0..data.rules.len()).map(|id| Symbol::Rule(RuleId(id as u16)));
    let cells = tokens.chain(rules).map(move |symbol| (symbol, cell(data, state, symbol)));
    cells.filter(|(_, action)| *action != Action::Error)
}

pub fn cell(data: &TableData, state: StateId, symbol: Symbol) -> Action {
    match symbol {
        Symbol::Token(token) => data.actions.get(state, token.0),
        Symbol::Rule(rule) => data.gotos.get(state, rule.0),
    }
}

/// The state that a cell's shift leads to, if it may come to one.
pub fn shift_of(data: &TableData, action: Action) -> Option<StateId> {
    data.branches(action).find_map(|branch| match branch {
        Action::Shift(to) | Action::ShiftOrReduce(to, _) => Some(to),
        _ => None,
    })
}

/// The end of the input is `$`.
pub fn name(data: &TableData, symbol: Symbol) -> String {
    if symbol == Symbol::Token(TokenKind::END) { "$".to_owned() } else { data.symbol_text(symbol) }
}

/// `s5`, `s5|r2` or `same_line?s5:r2`.
pub fn in_brief(data: &TableData, action: Action) -> String {
    let plain = |action| match action {
        Action::Shift(to) => format!("s{}", to.0),
        Action::Reduce(id) => format!("r{}", id.0),
        Action::ShiftOrReduce(to, id) => format!("s{}/r{}", to.0, id.0),
        Action::Accept => "acc".to_owned(),
        _ => "err".to_owned(),
    };
    let either = |test, first, second| match test {
        Test::Fork => format!("{first}|{second}"),
        Test::SameLine => format!("same_line?{first}:{second}"),
        Test::Adjacent => format!("adjacent?{first}:{second}"),
    };
    spell(data, action, 0, &plain, &either)
}

/// `shift 5`, `try shift 5, else reduce 2` or `shift 5 if on the same line, else reduce 2`.
pub fn in_words(data: &TableData, action: Action) -> String {
    let plain = |action| match action {
        Action::Shift(to) => format!("shift {}", to.0),
        Action::Reduce(id) => format!("reduce {}", id.0),
        Action::ShiftOrReduce(to, id) => format!("shift {} or reduce {}", to.0, id.0),
        Action::Accept => "accept".to_owned(),
        _ => "error".to_owned(),
    };
    let either = |test, first, second| match test {
        Test::Fork => format!("try {first}, else {second}"),
        Test::SameLine => format!("{first} if on the same line, else {second}"),
        Test::Adjacent => format!("{first} if adjacent, else {second}"),
    };
    spell(data, action, 0, &plain, &either)
}

fn spell(
    data: &TableData,
    action: Action,
    depth: usize,
    plain: &impl Fn(Action) -> String,
    either: &impl Fn(Test, String, String) -> String,
) -> String {
    let Action::Either(index) = action else { return plain(action) };
    if depth == DEEPEST_CHOICE {
        return "…".to_owned();
    }
    let choice = data.choices[usize::from(index)];
    let [first, second] =
        [choice.first, choice.second].map(|it| spell(data, it, depth + 1, plain, either));
    let text = either(choice.test, first, second);
    if depth == 0 { text } else { format!("({text})") }
}
