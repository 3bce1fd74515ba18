/* Strings packed into 32 bytes, and groups of their matched edges. */
#pragma once

#include "vector.h"

enum { MAX_MATCHED = 15, MAX_EDGES = MAX_MATCHED + 1, GROUPS = 1 << MAX_EDGES };

/* Matched edge j has the type type[2j + 1]. The unmatched edge before it, type[2j], is its *link*.
   Entries past the end are 0, so equal strings have equal bytes. */
typedef struct {
    uint8_t matched;
    uint8_t type[2 * MAX_MATCHED + 1];
} String;

/* A set of matched edges: bit j stands for edge j. */
typedef uint32_t Group;

/* Not the builtin, which is a function call unless the build is tied to newer processors. */
static inline int size_of(Group group) {
    group -= group >> 1 & 0x5555;
    group = (group & 0x3333) + (group >> 2 & 0x3333);
    group = (group + (group >> 4)) & 0x0F0F;
    return (group + (group >> 8)) & 0x1F;
}

/* A run is a stretch of neighbouring edges. */
static inline int runs_of(Group group) { return size_of(group & ~(group << 1)); }
static inline int lowest_of(Group group) { return __builtin_ctz(group); }
static inline int highest_of(Group group) { return 31 - __builtin_clz(group); }
static inline Group without_lowest(Group group) { return group & (group - 1); }
static inline bool has_edge(Group group, int j) { return group >> j & 1; }
static inline Group first_edges(int count) { return (1u << count) - 1; }

/* The string made of a group of the matched edges in `type`. Only neighbours keep the link between them. */
static inline String string_of(const uint8_t *type, Group group) {
    String string = {0};
    for (Group left = group; left; left = without_lowest(left)) {
        int j = lowest_of(left);
        bool follows_neighbour = has_edge(group << 1, j);
        string.type[2 * string.matched] = follows_neighbour ? type[2 * j] : 0;
        string.type[2 * string.matched + 1] = type[2 * j + 1];
        string.matched++;
    }
    return string;
}

static inline String reversed(const String *string) {
    String other = {.matched = string->matched};
    int last = 2 * string->matched;
    for (int i = 0; i < last; i++)
        other.type[i] = string->type[last - i];
    return other;
}

/* Turns a string into the smaller of its two directions. True if that reversed it. */
static inline bool make_canonical(String *string) {
    int last = 2 * string->matched;
    for (int i = 1; i < string->matched; i++) {
        if (string->type[i] < string->type[last - i]) return false;
        if (string->type[i] > string->type[last - i]) {
            *string = reversed(string);
            return true;
        }
    }
    return false;
}
