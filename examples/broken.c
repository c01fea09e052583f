#include "list.h"

API int report(const List *list)
{
    retrun printf("%zu items\n", count_above(list, 0));
}

size_t count_above(const List *list, int limit)
{
    size_t count = 0;
    list_for_each(item, list) {
        if (item->value > limit) {
            count++;
        log_visit(item);
    }
    return count;
}
