#include "list.h"

API size_t count_above(const List *list, int limit)
{
    size_t count = 0;
    LIST_FOR_EACH(item, list) {
        if (item->value > limit) {
            count++;
        log_visit(item);
    }
    return count;
}

int report(const List *list)
{
    retrun printf("%zu items\n", count_above(list, 0));
}
