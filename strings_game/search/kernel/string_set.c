#include "string_set.h"

/* So many look-ups wait for memory together. */
enum { LOOKAHEAD = 32 };

static inline int home_of(const StringSet *set, const String *string) {
    uint64_t words[4];
    memcpy(words, string, sizeof words);
    uint64_t hash = 0;
    for (int i = 0; i < 4; i++)
        hash = (hash ^ (hash >> 32) ^ words[i]) * 0x2545F4914F6CDD1D;
    return (int)(((hash >> 32) * (uint64_t)set->slots.size) >> 32);
}

/* The slot that holds the string, or the empty one where it belongs. */
static inline int *slot_from(const StringSet *set, const String *string, int place) {
    while (set->slots.at[place] &&
           memcmp(&set->strings.at[set->slots.at[place] - 1], string, sizeof *string)) {
        place++;
        if (place == set->slots.size) place = 0;
    }
    return &set->slots.at[place];
}

bool set_reserve(Budget *budget, StringSet *set, int more) {
    int64_t wanted = (int64_t)set->strings.size + more;
    if (!RESERVE(budget, set->strings, more)) return false;
    if (2 * wanted < set->slots.size) return true;

    if (!RESERVE(budget, set->slots, 3 * wanted + 1 - set->slots.size)) return false;
    set->slots.size = set->slots.room;
    memset(set->slots.at, 0, set->slots.size * sizeof(int));
    for (int number = 0; number < set->strings.size; number++) {
        const String *string = &set->strings.at[number];
        *slot_from(set, string, home_of(set, string)) = number + 1;
    }
    return true;
}

int set_add(StringSet *set, const String *string) {
    int *slot = slot_from(set, string, home_of(set, string));
    if (!*slot) {
        PUSH(set->strings, *string);
        *slot = set->strings.size;
    }
    return *slot - 1;
}

int set_keep_absent(const StringSet *set, String *strings, int count) {
    int absent = 0;
    for (int first = 0; first < count; first += LOOKAHEAD) {
        int batch = MIN(LOOKAHEAD, count - first);
        int homes[LOOKAHEAD];
        for (int i = 0; i < batch; i++) {
            homes[i] = home_of(set, &strings[first + i]);
            __builtin_prefetch(&set->slots.at[homes[i]]);
        }
        for (int i = 0; i < batch; i++)
            __builtin_prefetch(&set->strings.at[MAX(set->slots.at[homes[i]] - 1, 0)]);
        for (int i = 0; i < batch; i++) {
            if (!*slot_from(set, &strings[first + i], homes[i])) strings[absent++] = strings[first + i];
        }
    }
    return absent;
}

void set_free(StringSet *set) {
    free(set->strings.at);
    free(set->slots.at);
}
