//! The bounds that keep any grammar text from exhausting time, memory or the stack.

/// Bytes of a grammar file with all that it extends.
pub(crate) const TEXT: usize = 4 << 20;
/// A grammar and those that it extends.
pub(crate) const FILES: usize = 32;
/// Tokens that all `~` stand for.
pub(crate) const COMPLEMENT_TOKENS: usize = 100_000;
/// Bytes of a name, or of the text between quotes.
pub(crate) const WORD: usize = 500;
/// Groups, arguments and suffixes inside one another, and the same in a pattern.
pub(crate) const NESTING: usize = 48;
/// Nesting once inline rules have been expanded.
pub(crate) const EXPANDED_NESTING: usize = 128;
pub(crate) const TOKENS: usize = 4_000;
/// Declared rules, and rules after expansion.
pub(crate) const RULES: usize = 10_000;
pub(crate) const PRODUCTIONS: usize = 20_000;
pub(crate) const PRODUCTION_LENGTH: usize = 1_000;
/// Symbols written while groups, options and inline rules are expanded.
pub(crate) const EXPANSION_WORK: usize = 2_000_000;
/// Characters in the name of a repetition or of a parameterised rule's instance.
pub(crate) const NAME_LENGTH: usize = 120;
/// Distinct labels, whether written or implied.
pub(crate) const FIELDS: usize = 65_000;
pub(crate) const PARAMETERS: usize = 32;
pub(crate) const DIALECTS: usize = 32;
pub(crate) const CONTEXTS: usize = 32;
pub(crate) const TARGETS: usize = 256;
/// Distinct conditions that are tested at run time.
pub(crate) const CONDITIONS: usize = 1_000;
/// The patterns of conditions, signs and `unless` entries.
pub(crate) const TEST_PATTERNS: usize = 128;
pub(crate) const HOOKS: usize = 256;
pub(crate) const MISTAKES: usize = 256;
/// Names in all `prefer` entries.
pub(crate) const PREFERRED: usize = 1_000;
/// Bytes of the text of all patterns.
pub(crate) const PATTERN_TEXT: usize = 16 << 10;
/// Bytes of one pattern's NFA, and of its DFA.
pub(crate) const PATTERN_BYTES: usize = 2 << 20;
/// Bytes of the DFAs of all patterns.
pub(crate) const ALL_PATTERN_BYTES: usize = 16 << 20;
pub(crate) const LEXER_STATES: usize = 30_000;
/// Steps of single patterns while they are combined into one lexer.
pub(crate) const LEXER_WORK: usize = 30_000_000;
/// The default for items over all states of the automaton.
pub(crate) const AUTOMATON: usize = 20_000_000;
/// Rules that are taken from a lex file.
pub(crate) const LEX_RULES: usize = 2_000;
/// Errors or warnings reported for one grammar. More are noise.
pub(crate) const FAULTS: usize = 100;
