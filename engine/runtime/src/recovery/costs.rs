//! Every number that recovery weighs repairs by or is bounded by. A usual edit costs about 10.

use crate::table::lookup::Class;

// What an edit costs.

/// No edit is cheaper, so a reading below this never has to compete with one.
pub(super) const LEAST_EDIT: u32 = 4;
/// A terminator at the end of a line is the commonest thing to forget, and seldom one too many.
pub(super) const TERMINATOR_AT_LINE_END: u32 = 4;
/// Brackets of blocks mostly stand at the ends of lines.
pub(super) const ON_BLOCK_BRACKET_IN_LINE: u32 = 2;
/// A line seldom ends where an operator or an opening parenthesis belongs.
pub(super) const ON_MARK_AT_LINE_END: u32 = 3;
/// One bracket for another on the same side, or one kind of punctuation for its neighbour.
pub(super) const CONFUSION: u32 = 9;
/// Junk comes in runs, so each further token that is deleted costs less.
pub(super) const DELETE_MORE: u32 = 8;
/// A repair may rest on readings up to this cost. Dearer ones could lose to an edit next time.
pub(super) const SURE_READING: u32 = 7;
/// The side of a declared conflict that the parser has not taken.
pub(super) const OTHER_WAY: u32 = 1;
/// A bracket that layout alone places, far from the error.
pub(super) const FAR_BRACKET: u32 = 2;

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

/// Closing a string before a token that seldom follows one, and before a space.
pub(super) const ODD_STRING_END: u32 = 6;
pub(super) const SPACED_STRING_END: u32 = 1;
/// Tokens on either side of the error that are looked at, and places that are tried.
pub(super) const QUOTE_TOKENS: usize = 48;
pub(super) const QUOTE_PLACES: usize = 48;
/// How far into the next lines a trial goes.
pub(super) const QUOTE_TRIAL: usize = 8;
/// The most bytes of a line that are lexed anew, and the most characters up to a string's quote.
pub(super) const LONGEST_REST: usize = 256;
pub(super) const QUOTE_WITHIN: usize = 4;

// Unfinished lines.

pub(super) const LONGEST_LINE: usize = 64;
/// The tokens after the error that must then parse, or the few that make up a line of their own.
pub(super) const LINE_TRIAL: usize = 32;
pub(super) const LEAST_NEXT_LINE: usize = 3;

// The search.

/// Real tokens that must be shifted after the last edit or choice of reading.
pub(super) const SHIFTS_TO_SUCCEED: u8 = 3;
/// It starts from each of the last few tokens, and from some more outside closed brackets.
pub(super) const NEAR_STARTS: usize = 20;
pub(super) const ALL_STARTS: usize = 32;
/// After those, only from names that a bracket follows, and no further back than this.
pub(super) const OUTER_STARTS: usize = 6;
pub(super) const FURTHEST_START: usize = 1500;
/// It goes back over this many ends of statements, not counting those that are very near.
pub(super) const STATEMENTS_BACK: usize = 2;
pub(super) const VERY_NEAR: usize = NEAR_STARTS / 2;
/// A second error this close, in the same statement and line, is part of the same slip. It may be
/// further off if the first edit is one that comes in pairs: a bracket, or a mark for another.
pub(super) const SAME_SLIP: usize = 7;
pub(super) const SAME_SLIP_IN_PAIR: usize = 48;

// Trials and the ranking.

pub(super) const MOST_TRIALS: usize = 64;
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

/// Misfits of layout beyond those of the best candidate, which has `least` in `lines` lines. Code
/// that is badly indented anyway says little. Past the first three lines, further ones mostly repeat
/// the same evidence, and so count for little and then for nothing.
pub(super) fn misfit(extra: u32, least: u32, lines: u32) -> u32 {
    let weight = if least <= 1 + lines / 8 {
        TIDY_MISFIT
    } else if least <= 2 + lines / 3 {
        2
    } else {
        1
    };
    weight * extra.min(6) + extra.saturating_sub(6).min(8) / 2
}

// Work, in steps. One step is about as much as trying one token.

/// Steps that a search gets even when the text's credit is spent, and one for readings alone.
pub(super) const LEAST_STEPS: usize = 250;
pub(super) const REREADING_STEPS: usize = 600;
/// Following a path also looks up its key, and a completion plans each of its tokens.
pub(super) const STEPS_PER_SHIFT: usize = 2;
pub(super) const STEPS_PER_COMPLETED_TOKEN: usize = 4;
/// Tokens that are priced, scanned, and measured for their layout, in one step.
pub(super) const PRICED_PER_STEP: usize = 2;
pub(super) const SCANNED_PER_STEP: usize = 16;
pub(super) const MEASURED_PER_STEP: usize = 4;

/// One search may take half of what is left, so that the next error still gets its turn.
pub(super) fn search_steps(credit: usize) -> usize {
    (credit / 2).max(LEAST_STEPS)
}

/// The tokens on either side of the error that are compared. All the trials over them must fit in
/// the credit, and a token on trial is half a step.
pub(super) fn view(credit: usize) -> usize {
    (credit / (MOST_TRIALS / 2)).max(LEAST_VIEW)
}
