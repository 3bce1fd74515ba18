/* Flat arrays that grow, and the budget that they draw on. */

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT __attribute__((visibility("default")))
#endif

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

#define VECTOR(Item)                                                                                         \
    struct {                                                                                                 \
        Item *at;                                                                                            \
        int size, room;                                                                                      \
    }

/* Makes room for `more` items after those in use. False if the budget or the machine has none. */
#define RESERVE(budget, vector, more)                                                                        \
    ((int64_t)(vector).size + (more) <= (vector).room ||                                                     \
     grow(budget, &(vector).at, &(vector).room, (int64_t)(vector).size + (more), sizeof *(vector).at))

/* The bytes left. A null budget has no limit. */
typedef int64_t Budget;

static bool grow(Budget *budget, void *address, int *room, int64_t wanted, int64_t item) {
    int64_t larger = wanted + wanted / 4 + 64, cost = (larger - *room) * item;
    if (larger > INT32_MAX / 2 || (budget && cost > *budget)) return false;
    void *items;
    memcpy(&items, address, sizeof items);
    if (!(items = realloc(items, larger * item))) return false;
    memcpy(address, &items, sizeof items);
    if (budget) *budget -= cost;
    *room = larger;
    return true;
}
