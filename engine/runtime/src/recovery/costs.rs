//! Every number that recovery weighs repairs by or is bounded by. A usual edit costs about 10.

use crate::table::lookup::Class;

// What an edit costs.

/// No edit is cheaper, so a reading below this never has to compete with one.
pub(super) const LEAST_EDIT: u32 = 4;
/// A terminator at the end of a line is the commonest thing to forget, and seldom one too many.
pub(super) const TERMINATOR_AT_LINE_END: u32 = 4;
/// Where a line break would do as well, people write one statement on a line.
pub(super) const ON_TERMINATOR_IN_LINE: u32 = 4;
/// Deleting an operator gives a program that runs and is wrong, so a missing operand comes first.
pub(super) const ON_DELETED_OPERATOR: u32 = 2;
/// Brackets of blocks mostly stand at the ends of lines.
pub(super) const ON_BLOCK_BRACKET_IN_LINE: u32 = 2;
/// A line seldom ends where an operator or an opening parenthesis belongs.
pub(super) const ON_MARK_AT_LINE_END: u32 = 3;
/// One bracket for another on the same side, or one kind of punctuation for its neighbour.
pub(super) const CONFUSION: u32 = 9;
/// A mark that is no token, right before a word or `=`, is often another language's operator.
pub(super) const UNKNOWN_PREFIX: u32 = 11;
/// The same wrong mark again, as in a list with `;` after each entry.
pub(super) const REPLACE_AGAIN: u32 = 4;
/// Junk comes in runs, so each further token that is deleted costs less.
pub(super) const DELETE_MORE: u32 = 8;
/// A repair may rest on readings up to this cost. Dearer ones could lose to an edit next time.
pub(super) const SURE_READING: u32 = 7;
/// The side of a declared conflict that the parser has not taken.
pub(super) const OTHER_BRANCH: u32 = 1;
/// A bracket that layout alone places, far from the error.
pub(super) const FAR_BRACKET: u32 = 2;
/// Both brackets of a block, which are forgotten together.
pub(super) const BOTH_BRACKETS: u32 = 9;

/// A dearer change may be far-fetched. Most of those are only tried this near the error.
pub(super) const DEAREST_USUAL: u32 = 12;
pub(super) const FAR_FETCHED_WITHIN: usize = 4;

/// What is forgotten most is what carries least meaning.
pub(super) fn insertion(class: Class) -> u32 {
    match class {
        Class::Terminator | Class::Closer | Class::BlockCloser => 8,
        Class::Separator | Class::BlockOpener => 9,
        Class::Opener => 10,
        Class::Operand => 11,
        Class::Mark => 13,
        Class::Keyword | Class::Outdent => 14,
    }
}

/// Words are seldom typed by accident.
pub(super) fn deletion(class: Class) -> u32 {
    match class {
        Class::Terminator | Class::Separator | Class::Closer | Class::BlockCloser => 9,
        Class::Opener | Class::BlockOpener => 10,
        Class::Mark => 11,
        Class::Operand => 14,
        Class::Keyword | Class::Outdent => 15,
    }
}

/// What deleting an operand adds for its letters: the longer, the more its author meant it.
pub(super) fn of_letters(letters: usize) -> u32 {
    letters as u32 / 4
}

/// One wrong key is likelier than a lost token and a stray one, and less likely than either.
pub(super) fn replacement(insertion: u32, deletion: u32) -> u32 {
    ((insertion + deletion) * 70).div_ceil(100)
}

/// Starting so many tokens and whole statements before the error. The nearer place wins a tie, but
/// both terms are capped, since a slip may show only much later.
pub(super) fn backing_up(distance: usize, statements: usize) -> u32 {
    (distance.div_ceil(6).min(3) + statements.min(2)) as u32
}

// Lines that count.

/// Moving a line.
pub(super) const REINDENT: u32 = 8;
/// Removing a line break before a mark, and before a word.
pub(super) const JOIN: u32 = 9;
pub(super) const JOIN_WORD: u32 = 13;
/// Two statements on one line are rarer than a lost mark between two operands.
pub(super) const LINE_BREAK: u32 = 14;
/// A layout token in a completion only says where the other tokens go.
pub(super) const LAYOUT_IN_COMPLETION: u32 = 4;
/// A line seldom starts with punctuation, and seldom ends before a word that starts a statement.
pub(super) const ON_WRONG_SIDE_OF_BREAK: u32 = 3;
/// The open blocks whose margins a line may be moved to, and the tokens that are looked through for
/// the next line.
pub(super) const MOST_MARGINS: usize = 8;
pub(super) const NEXT_LINE_WITHIN: usize = 128;

// Repairs of characters.

/// A wrong kind of quote, or a control character in a string.
pub(super) const CHARACTER: u32 = 5;
pub(super) const NUMBER: u32 = 7;
/// Escaping one quote or some backslashes, and the quotes round some words.
pub(super) const ESCAPE: u32 = 4;
pub(super) const QUOTATION: u32 = 4;
/// The tokens before an error that may be a quotation's first, and the quotes that it may have.
pub(super) const BEFORE_QUOTATION: usize = 4;
pub(super) const MOST_INNER_QUOTES: usize = 8;
pub(super) const MOST_ESCAPES: usize = 64;
/// Another language's spelling, and one that this language has for something else.
pub(super) const FOREIGN: u32 = 4;
pub(super) const MIXED_UP: u32 = 9;
/// An operator with a space in it.
pub(super) const SPLIT_MARK: u32 = 7;
/// The tokens before the error at which such a spelling may start.
pub(super) const FOREIGN_BACK: usize = 16;
/// A mistake that the grammar declares, and one that takes in whole lines.
pub(super) const KNOWN: u32 = 4;
pub(super) const KNOWN_OF_LINES: u32 = 14;
/// The tokens after a known mistake in which its error may show.
pub(super) const AFTER_MISTAKE: usize = 4;
/// Bounds on matching one mistake: its steps, its holes, and the matches that are tried.
pub(super) const MATCHING_STEPS: usize = 2048;
pub(super) const MOST_HOLES: usize = 10;
pub(super) const MOST_MATCHES: usize = 12;
/// A comment with a wrong opener or closer, and a line of prose with none. Making a comment of a
/// line mends any slip in it, so it takes words that are no code.
pub(super) const COMMENT: u32 = 7;
pub(super) const LOST_COMMENT_OPENER: u32 = 16;
/// A closer with no comment to close. Making a comment of the words before it comes first.
pub(super) const STRAY_CLOSER: u32 = 11;
pub(super) const FEW_WORDS: usize = 2;
pub(super) const PROSE: usize = 3;
/// The trivia before the error that is looked through for a comment, and its lines that may end it.
pub(super) const EXTRAS_BACK: usize = 64;
pub(super) const COMMENT_LINES: usize = 8;
/// The most bytes that one repair has lexed anew.
pub(super) const LONGEST_REWRITE: usize = 8192;

// The author's habits.

/// Surprise, as the binary logarithm of how unlikely something is.
pub(super) type Bits = f32;

/// Longer operands are not told apart by their text, and are no dearer to delete.
pub(super) const LONGEST_WORD: usize = 32;
/// A token that was left out took a blank with it, and a stray one brought its own.
pub(super) const LOST_BLANK: Bits = 1.5;
pub(super) const STRAY_BLANKS: Bits = 1.0;
/// A context must have come this often before it counts as much as the next shorter one.
pub(super) const PRIOR_WEIGHT: f32 = 3.0;

// The weights below were fitted by logistic regression on seeded slips and on learners' programs.

/// What a bit costs: for the order of tokens, for their spacing, in which people are far more
/// regular, and for the rarity of a deleted token, which is no likelier to be a stray one for it.
pub(super) const ORDER: f32 = 0.6;
pub(super) const SPACING: f32 = 2.4;
pub(super) const RARITY: f32 = 2.4;
/// What respelling gains if the word stands nowhere else.
pub(super) const NEW_WORD: f32 = 6.0;

/// Habits favour any common token, and above all punctuation. This takes that back.
pub(super) fn against_inserting(class: Class) -> f32 {
    if matches!(class, Class::Terminator | Class::Separator | Class::Mark) { 7.0 } else { 3.0 }
}

/// Likewise they favour dropping any item or separator from a list, and a bracket whose partner is lost.
pub(super) fn against_deleting(class: Class) -> f32 {
    match class {
        Class::Operand | Class::Separator => 8.0,
        _ if class.is_bracket() => 5.0,
        _ => 3.5,
    }
}

/// Less than this between two repairs is chance.
pub(super) const LEAST_DIFFERENCE: f32 = 1.5;
/// A text of no more tokens shows no habits, and those of so many more count half.
const FEWEST_TOKENS: usize = 100;
const HALF_WEIGHT: f32 = 300.0;

pub(super) fn habit_weight(tokens: usize) -> f32 {
    let telling = tokens.saturating_sub(FEWEST_TOKENS) as f32;
    telling / (telling + HALF_WEIGHT)
}

/// The tokens that are learnt from, and how many of them come before the error if the text goes on
/// for long enough. Those are dearer, since a reparse has to start before them.
pub(super) const HABIT_TOKENS: usize = 2000;
pub(super) const HABITS_BEFORE: usize = 200;

/// Those before the error, if so many come after it.
pub(crate) fn tokens_for_habits(after: usize) -> usize {
    HABIT_TOKENS.saturating_sub(after).max(HABITS_BEFORE)
}

// Sure repairs.

/// How far ahead of every rival a sure repair is, the lines after its error that must then parse,
/// and its most changes. They were set by measurement.
pub(super) const SURE_MARGIN: f32 = 7.0;
pub(super) const SURE_LINES: usize = 1;
pub(super) const MOST_SURE_CHANGES: usize = 2;
/// No repair, sure or not, drops more tokens.
pub(super) const MOST_DROPPED: usize = 3;
/// What a fix adds if it loses text, and so can only be reported as skipping that.
pub(super) const LOSSY: u32 = 6;
/// A lead that rests on the habits of a long text says more, so it may be this much smaller.
pub(super) const OFF_MARGIN_BY_HABITS: f32 = 1.25;
/// The tokens before a repair that may hide text.
pub(super) const DOUBT_WITHIN: usize = 1;

// Misspelt keywords.

pub(super) const ONE_TYPO: u32 = 5;
pub(super) const ONE_TYPO_IN_SHORT_KEYWORD: u32 = 7;
pub(super) const TWO_TYPOS: u32 = 11;
/// A shorter keyword is one typo away from too many honest names, and likewise for two typos.
pub(super) const LONG_KEYWORD: usize = 4;
pub(super) const VERY_LONG_KEYWORD: usize = 6;
/// Two words with fewer letters than this between them are alike only if a swap tells them apart.
pub(super) const FEWEST_LETTERS: usize = 5;
/// The lengths of a word that may be a misspelt keyword.
pub(super) const WORD_LENGTHS: std::ops::Range<usize> = 2..32;

// Closing what is open.

/// Closing what a half-typed line left open, at its end and before more text.
pub(super) const COMPLETE_LINE: u32 = 6;
pub(super) const COMPLETE_IN_LINE: u32 = 13;
/// However much is open at the end of the text, closing it is one slip.
pub(super) const COMPLETE_AT_MOST: u32 = 22;
/// What a token that is never inserted on its own costs where a completion needs it.
pub(super) const NEEDED_ANYWAY: u32 = 15;
/// The most tokens that are invented to close a line, the text, and the way to an enclosing rule.
pub(super) const LONGEST_LINE_COMPLETION: usize = 8;
pub(super) const LONGEST_TEXT_COMPLETION: usize = 128;
pub(super) const LONGEST_SKIP_COMPLETION: usize = 12;
/// A chain of operators or `else if`s finishes many items with no token, though not more than this
/// for each token that may be invented.
pub(super) const ITEMS_PER_TOKEN: usize = 16;

/// The tokens of a completion are one slip, so each adds only a share of what it costs `alone`.
/// Closing a block in the middle of the text is a larger step than finishing a line.
pub(super) fn in_completion(alone: u32, closes_block_early: bool) -> u32 {
    alone / if closes_block_early { 2 } else { 4 }
}

/// No rule needs more tokens than this to finish a stack of so many frames, unless it is absurd.
pub(super) fn longest_last_completion(frames: usize) -> usize {
    64 * (frames + 64)
}

// Unterminated strings.

/// People lose the closing quote more often than the opening one, and a string seldom starts in the
/// middle of an expression. A closer of the wrong kind is worth more than one that is lost.
pub(super) const OPENING_QUOTE: u32 = 2;
pub(super) const ODD_STRING_START: u32 = 3;
pub(super) const OTHER_CLOSER: u32 = 0;
/// Closing a string before a token that seldom follows one, and before a space.
pub(super) const ODD_STRING_END: u32 = 6;
pub(super) const SPACED_STRING_END: u32 = 1;
/// Tokens on either side of the error that are looked at, and places that are tried.
pub(super) const QUOTE_TOKENS: usize = 48;
pub(super) const QUOTE_PLACES: usize = 48;
/// How far into the next lines a trial goes.
pub(super) const QUOTE_TRIAL: usize = 8;
/// The most bytes of a line that are lexed anew after an edit.
pub(super) const LONGEST_REST: usize = 256;

// Macros that can be expanded.

/// Any macro counts in the error's statement, and over so many ends of statements before it.
pub(super) const STATEMENTS_OF_MACROS: usize = 1;
/// From further back than so many tokens, only one that opens or closes a bracket counts.
pub(super) const FURTHEST_MACRO: usize = 600;
/// Once an expansion has shown the text to be valid, a reading up to this cost is taken instead.
pub(super) const PROVEN_READING: u32 = 18;
/// The most near ones that are tried for one error. As many far ones are.
pub(super) const MOST_MACROS: usize = 8;
/// The readings of so many tokens before a macro are guessed again, with its expansion in sight.
pub(super) const GUESSES_BEFORE_MACRO: usize = 3;

// Unfinished lines.

pub(super) const LONGEST_LINE: usize = 64;
/// The tokens after the error that must then parse, or the few that make up a line of their own.
pub(super) const LINE_TRIAL: usize = 32;
pub(super) const LEAST_NEXT_LINE: usize = 3;
/// A reading up to this cost is a rival of an ending that is only a guess.
pub(super) const GUESSED_ENDING: u32 = 8;

// The search.

/// Real tokens that must be shifted after the last edit or choice of reading.
pub(super) const SHIFTS_TO_SUCCEED: u8 = 3;
/// It starts from each of the last few tokens, and from some more outside closed brackets.
pub(super) const NEAR_STARTS: usize = 20;
pub(super) const ALL_STARTS: usize = 32;
/// After those, only from names that a bracket follows, and then only from those whose bracket is
/// still open. None lies further back than this.
pub(super) const OUTER_STARTS: usize = 6;
pub(super) const ENCLOSING_STARTS: usize = 2;
pub(super) const FURTHEST_START: usize = 1500;
/// It goes back over this many ends of statements, not counting those that are very near.
pub(super) const STATEMENTS_BACK: usize = 2;
pub(super) const VERY_NEAR: usize = NEAR_STARTS / 2;
/// A second error this close, in the same statement and line, is part of the same slip. It may be
/// further off if the first edit is one that comes in pairs: a bracket, or a mark for another.
pub(super) const SAME_SLIP: usize = 7;
pub(super) const SAME_SLIP_IN_PAIR: usize = 48;

// Trials and the ranking.

pub(super) const MOST_TRIALS: usize = 48;
/// Fixes that leave the parser alike so many tokens after the error share one trial.
pub(super) const JUNCTION: usize = 12;
/// A trial parses at least this far, and at most this far, past the error.
pub(super) const SHORTEST_TRIAL: usize = 24;
pub(crate) const LONGEST_TRIAL: usize = 600;
/// Other readings that get this far past the error are taken at once.
pub(super) const READING_TRIAL: usize = 12;
/// A trial that has stopped this often to choose other readings has gone far enough.
pub(super) const MOST_REREADINGS: usize = 12;
/// The shortest stretch on either side of the error that candidates are compared on.
pub(super) const LEAST_VIEW: usize = 16;
/// A misfit this far after the error, or `LEAST_VIEW` before it, is one that the search can mend.
pub(super) const NEAR_AFTER: usize = 2 * LEAST_VIEW;
/// Frames that are looked at to count the open brackets.
pub(super) const DEEPEST_LOOK: usize = 256;
/// Habits can overturn a lead this large, so repairs within it are all looked for.
pub(super) const WITHIN_REACH: u32 = 10;
/// Runners-up within this margin are offered as alternatives.
pub(super) const RUNNER_UP: u32 = 3;
/// How much dearer than a candidate the search still looks, if that one stops again, and if the
/// layout near the error does not fit it.
pub(super) const RELAPSE_SLACK: u32 = 18;
pub(super) const MISFIT_SLACK: u32 = 6;
/// The least that misfits of this weight or more add to a score, whatever the text's style.
pub(super) const SURE_MISFIT: u32 = 2;

/// The parse stops again `distance` tokens after the error: about the cost of another repair, and
/// more if it is so soon that the first has hardly helped.
pub(super) fn relapse(distance: usize) -> u32 {
    16 + 160 / (10 + distance as u32)
}

/// The same on a later line, where it may well be a slip of its own.
pub(super) fn later_relapse(distance: usize) -> u32 {
    15 + 60 / (10 + distance as u32)
}

// Layout.

/// A line that plainly belongs to another block, and one that is merely unusual.
pub(super) const CLEAR_MISFIT: u32 = 2;
pub(super) const SLIGHT_MISFIT: u32 = 1;
/// The other width of a tab that is tried where tabs and spaces are mixed.
pub(super) const NARROW_TAB: u16 = 4;
/// One lost brace indents one closer, so it takes a larger majority to show a style.
pub(super) const INDENTED_CLOSERS: i32 = 2;
/// The misfits that are looked into for a far bracket, and the fixes that are then tried in full.
pub(super) const MOST_MISFITS: usize = 24;
pub(super) const MOST_FAR_FIXES: usize = 6;
/// One slip upsets many lines in a bracket, and the first of them are nearest to it.
pub(super) const MISFITS_PER_BRACKET: usize = 3;
/// Round each misfit: tokens on either side, and lines of a header that may lack its opener.
pub(super) const NEAR_MISFIT: usize = 32;
pub(super) const HEADER_LINES: usize = 4;
/// What a unit of misfit costs in tidy code.
pub(super) const TIDY_MISFIT: u32 = 3;

/// Whether misfits of this weight are few for so many lines.
pub(super) fn is_tidy(misfit: u32, lines: u32) -> bool {
    misfit <= 1 + lines / 8
}

/// Misfits of layout beyond those of the best candidate, which has `least` in `lines` lines. Code
/// that is badly indented anyway says little. Past the first three lines, further ones mostly repeat
/// the same evidence, and so count for little and then for nothing.
pub(super) fn misfit(extra: u32, least: u32, lines: u32) -> u32 {
    let weight = if is_tidy(least, lines) {
        TIDY_MISFIT
    } else if least <= 2 + lines / 3 {
        2
    } else {
        1
    };
    weight * extra.min(6) + extra.saturating_sub(6).min(8) / 2
}

// Work, in steps. One step is about as much as trying one token.

/// Steps that a search gets even when the text's budget is spent, and one for readings alone.
pub(super) const LEAST_STEPS: usize = 250;
pub(super) const REREADING_STEPS: usize = 600;
/// Below this budget, an error that no repair helps with counts towards dense errors.
pub(super) const LOW_BUDGET: usize = 4000;
/// After dense errors, the parser only takes up a line from which so many tokens fit.
pub(super) const SHIFTS_AFTER_DENSE: u8 = 32;
/// After so many, a reparse makes sure that it has started far enough back to use the result.
pub(super) const STEPS_AT_RISK: usize = 600;
/// Following a path also looks up its key, and a completion plans each of its tokens.
pub(super) const STEPS_PER_SHIFT: usize = 2;
pub(super) const STEPS_PER_COMPLETED_TOKEN: usize = 4;
/// Tokens that are priced, scanned, and measured for their layout, in one step.
pub(super) const PRICED_PER_STEP: usize = 2;
pub(super) const SCANNED_PER_STEP: usize = 16;
pub(super) const MEASURED_PER_STEP: usize = 4;

/// One search may take half of what is left, so that the next error still gets its turn.
pub(super) fn search_steps(budget: usize) -> usize {
    (budget / 2).max(LEAST_STEPS)
}

/// The tokens on either side of the error that are compared. Twenty trials over them fit in
/// the budget, as a token on trial is half a step. Most fixes share the trial of another.
pub(super) fn view(budget: usize) -> usize {
    (budget / 10).max(LEAST_VIEW)
}
