#include "vector.h"

bool vector_grow(Budget *budget, void *address_of_items, int *room, int64_t wanted, int64_t item_bytes) {
    int64_t larger = wanted + wanted / 4 + 64;
    int64_t cost = (larger - *room) * item_bytes;
    if (larger > INT32_MAX / 2 || (budget && cost > *budget)) return false;

    /* The items may be of any type, so their pointer is copied rather than cast. */
    void *items;
    memcpy(&items, address_of_items, sizeof items);
    items = realloc(items, (size_t)(larger * item_bytes));
    if (!items) return false;
    memcpy(address_of_items, &items, sizeof items);

    if (budget) *budget -= cost;
    *room = (int)larger;
    return true;
}
