/* A grammar for `( word )` in the layout that tree-sitter's generator writes. Its scanner gives the
   words, and misbehaves at a digit. VERSION sets the number of the ABI. */
#include <stdbool.h>
#include <stdint.h>

#ifndef VERSION
#define VERSION 14
#endif

typedef struct Lexer Lexer;
struct Lexer {
    int32_t lookahead;
    uint16_t symbol;
    void (*advance)(Lexer *, bool skips);
    void (*mark_end)(Lexer *);
    void *column, *is_at_range_start;
    bool (*is_at_end)(Lexer *);
};

enum { END, OPEN, CLOSE, WORD, BLIP, LIST, SYMBOLS };

static bool lex(Lexer *lexer, uint16_t state) {
    (void)state;
    while (lexer->lookahead == ' ' || lexer->lookahead == '\n') lexer->advance(lexer, true);
    lexer->symbol = lexer->lookahead == '(' ? OPEN : lexer->lookahead == ')' ? CLOSE : END;
    if (lexer->symbol == END) return lexer->is_at_end(lexer);
    lexer->advance(lexer, false);
    return true;
}

static uint8_t blips;
static bool overflows;

static bool scan(void *memory, Lexer *lexer, const bool *valid) {
    (void)memory, (void)valid;
    while (lexer->lookahead == ' ') lexer->advance(lexer, true);
    lexer->symbol = 0;
    switch (lexer->lookahead) {
    case '1': /* A token that the grammar lacks. */
        lexer->symbol = 999;
        return true;
    case '2': /* Extras with no width, for ever. */
        lexer->symbol = 1, blips++;
        return true;
    case '3': /* A loop that waits for a quote, also past the end. */
        while (lexer->lookahead != '"') lexer->advance(lexer, false);
        return true;
    case '4': /* A state that is longer than any may be. */
        lexer->advance(lexer, false);
        return overflows = true;
    case '5': /* A word with no width, wherever one is asked for. */
        return true;
    case '6': /* A loop that never moves. */
        while (lexer->lookahead == '6') lexer->mark_end(lexer);
        return true;
    }
    if (lexer->lookahead < 'a' || lexer->lookahead > 'z') return false;
    while (lexer->lookahead >= 'a' && lexer->lookahead <= 'z') lexer->advance(lexer, false);
    return true;
}

static unsigned save(void *memory, char *bytes) {
    (void)memory;
    bytes[0] = (char)blips;
    return overflows ? 100000 : 1;
}

static void restore(void *memory, const char *bytes, unsigned length) {
    (void)memory;
    blips = length ? (uint8_t)bytes[0] : 0, overflows = false;
}

/* Each cell's actions follow their count. The words are little-endian. */
enum { TO_2 = 1, TO_3 = 3, TO_4 = 5, REDUCE = 7, ACCEPT = 9, SKIP = 11 };
static const uint16_t actions[][4] = {
    {0}, {1}, {0, 2}, {1}, {0, 3}, {1}, {0, 4}, {1}, {1 | 3 << 8, LIST}, {1}, {2}, {1}, {0, 0, 1},
};
static const uint16_t rows[6][SYMBOLS] = {
    [1] = {[OPEN] = TO_2, [BLIP] = SKIP, [LIST] = 5},
    [2] = {[WORD] = TO_3, [BLIP] = SKIP},
    [3] = {[CLOSE] = TO_4, [BLIP] = SKIP},
    [4] = {[END] = REDUCE, [BLIP] = SKIP},
    [5] = {[END] = ACCEPT, [BLIP] = SKIP},
};
static const char *const names[] = {"end", "(", ")", "word", "_blip", "list"};
static const bool metadata[][3] = {{0, 1}, {1, 0}, {1, 0}, {1, 1}, {0, 1}, {1, 1}};
static const uint16_t modes[6][2] = {{0, 1}, {0, 1}, {0, 1}, {0, 1}, {0, 1}, {0, 1}};
static const bool valid[2][2] = {{0, 0}, {1, 1}};
static const uint16_t external_symbols[] = {WORD, BLIP};

static const struct {
    uint32_t version, symbols, aliases, tokens, external_tokens, states, large_states, productions, fields;
    uint16_t longest_production;
    const void *rows, *small_rows[2], *actions, *names, *field_tables[3], *metadata, *alias_tables[3], *modes;
    bool (*lex)(Lexer *, uint16_t), (*lex_keyword)(Lexer *, uint16_t);
    uint16_t word;
    const void *valid, *external_symbols, *create, *destroy;
    bool (*scan)(void *, Lexer *, const bool *);
    unsigned (*save)(void *, char *);
    void (*restore)(void *, const char *, unsigned);
    const void *primary_states;
} language = {
    VERSION, SYMBOLS, 0, LIST, 2, 6, 6, 1, 0, 3,
    .rows = rows, .actions = actions, .names = names, .metadata = metadata, .modes = modes, .lex = lex,
    .valid = valid, .external_symbols = external_symbols, .scan = scan, .save = save, .restore = restore,
};

const void *tree_sitter_mock(void) { return &language; }
