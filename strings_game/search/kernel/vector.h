/* Flat arrays that grow, and the memory budget that they draw on. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Marks what Python calls. */
#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT __attribute__((visibility("default")))
#endif

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

/* The bytes left. A null pointer to one means no limit. */
typedef int64_t Budget;

#define VECTOR(Item)                                                                                         \
    struct {                                                                                                 \
        Item *at;                                                                                            \
        int size;                                                                                            \
        int room;                                                                                            \
    }

/* Makes room for `more` items after those in use. False if the budget or the machine has none. */
#define RESERVE(budget, vector, more)                                                                        \
    ((int64_t)(vector).size + (more) <= (vector).room ||                                                     \
     vector_grow(budget, &(vector).at, &(vector).room, (int64_t)(vector).size + (more),                      \
                 sizeof *(vector).at))

/* Room must have been reserved. */
#define PUSH(vector, item) ((vector).at[(vector).size++] = (item))

bool vector_grow(Budget *budget, void *address_of_items, int *room, int64_t wanted, int64_t item_bytes);
