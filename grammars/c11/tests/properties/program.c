/* A table of words, with the habits of real code: macros, conditionals and unknown names. */
#include <stdio.h>
#include "table.h"

#define BUCKETS 64
#define EACH(it, list) for (it = (list); it; it = it->next)
#define UNUSED __attribute__((unused))

#ifdef __cplusplus
extern "C" {
#endif

typedef struct entry {
    struct entry *next;
    const char *word;
    unsigned count : 24, kind : 8;
} entry;

typedef int (*visitor)(entry *it, void *context);

enum kind { PLAIN, QUOTED = 1 << 2, NUMERIC };

static const char *const names[] = {
    [PLAIN] = "plain",
#if WITH_QUOTES
    [QUOTED] = "quoted \"word\"",
#endif
    [NUMERIC] = "numeric",
};

static unsigned hash(const char *word, size_t length)
{
    unsigned sum = 5381u;
    while (length-- > 0)
        sum = sum * 33 + (unsigned char)*word++;
    return sum % BUCKETS; // The low bits are good enough.
}

#ifdef WIDE
API entry *lookup(table_t *table, const wchar_t *word)
#else
API entry *lookup(table_t *table, const char *word)
#endif
{
    entry *it;
    EACH(it, table->buckets[hash(word, strlen(word))]) {
        if (strcmp(it->word, word) == 0)
            return it;
    }
    it = (entry *)calloc(1, sizeof *it);
    if (!it) {
        fprintf(stderr, "no room for %s, at %" PRIu64 "\n", word, table->size);
        goto fail;
    } else if (word[0] == '"' || word[0] == '\'') {
        it->kind = QUOTED;
    } else {
        it->kind = isdigit(word[0]) ? NUMERIC : PLAIN;
    }
    return it;
fail:
    return NULL;
}

#if 0
This isn't C, and it doesn't have to be.
#elif defined(TRACE) && TRACE > 1
static void trace(int depth UNUSED) { }
#endif

int walk(table, visit)
    table_t *table;
    visitor visit;
{
    for (int i = 0; i < BUCKETS; i++) {
        entry *it = table->buckets[i], copy = { .count = 0 };
        LOCK(table);
        switch (it->kind) {
        case QUOTED:
            copy.count += visit(it, &(struct options){ 1, 2.5e3 });
            break;
        default:
            do {
                word_t * last;
                it = it->next;
            } while (it != NULL);
        }
    }
    return 0;
}

#ifdef __cplusplus
}
#endif
