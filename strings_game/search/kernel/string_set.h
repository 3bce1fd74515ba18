/* A hash set of strings, which numbers them in the order of their arrival. */
#pragma once

#include "packed.h"

typedef struct {
    VECTOR(String) strings;
    VECTOR(int) slots; /* each holds a string's number plus 1, or 0 */
} StringSet;

bool set_reserve(Budget *budget, StringSet *set, int more);

/* The number of the string, which is added if it is new. Room must have been reserved. */
int set_add(StringSet *set, const String *string);

/* Moves those of `count` strings that are not in the set to the front, and returns how many they are. */
int set_keep_absent(const StringSet *set, String *strings, int count);

void set_free(StringSet *set);
