/* Strings packed into 32 bytes, and hash sets of them. A group is a bit set of matched edges. */

enum { MAX_MATCHED = 15, MAX_EDGES = MAX_MATCHED + 1, GROUPS = 1 << MAX_EDGES };

typedef uint32_t Group;

/* Entries past the end are 0, so equal strings have equal bytes. */
typedef struct {
    uint8_t matched, type[2 * MAX_MATCHED + 1];
} String;

/* Strings numbered in the order of their arrival. A slot holds a number plus 1, or 0. */
typedef struct {
    VECTOR(String) strings;
    VECTOR(int) slots;
} StringSet;

static inline int size_of(Group group) { return __builtin_popcount(group); }
static inline int runs_of(Group group) { return size_of(group & ~(group << 1)); }
static inline int lowest_of(Group group) { return __builtin_ctz(group); }

/* The string made of a group of the matched edges in `type`. Neighbours keep the edge between them. */
static inline String string_of(const uint8_t *type, Group group) {
    String string = {0};
    for (Group left = group; left; left &= left - 1, string.matched++) {
        int j = lowest_of(left);
        string.type[2 * string.matched] = group << 1 >> j & 1 ? type[2 * j] : 0;
        string.type[2 * string.matched + 1] = type[2 * j + 1];
    }
    return string;
}

static inline String reversed(const String *string) {
    String other = {.matched = string->matched};
    for (int i = 0, last = 2 * string->matched; i < last; i++) other.type[i] = string->type[last - i];
    return other;
}

/* Turns a string into its smaller direction. True if that reversed it. */
static inline bool make_canonical(String *string) {
    int i = 0, j = 2 * string->matched;
    while (i < j && string->type[i] == string->type[j]) i++, j--;
    if (i >= j || string->type[i] < string->type[j]) return false;
    *string = reversed(string);
    return true;
}

/* The slot that holds the string, or the empty one where it belongs. */
static inline int *slot_of(const StringSet *set, const String *string) {
    uint64_t word[4], mixed = 0;
    memcpy(word, string, sizeof word);
    for (int i = 0; i < 4; i++) mixed = (mixed ^ mixed >> 32 ^ word[i]) * 0x2545F4914F6CDD1D;
    for (uint32_t place = (mixed >> 32) * set->slots.size >> 32;; place++) {
        if (place == (uint32_t)set->slots.size) place = 0;
        int *slot = &set->slots.at[place];
        if (!*slot || !memcmp(&set->strings.at[*slot - 1], string, sizeof *string)) return slot;
    }
}

static bool set_reserve(Budget *budget, StringSet *set, int more) {
    int64_t wanted = (int64_t)set->strings.size + more;
    if (!RESERVE(budget, set->strings, more)) return false;
    if (2 * wanted < set->slots.size) return true;
    if (!RESERVE(budget, set->slots, 3 * wanted + 1 - set->slots.size)) return false;
    set->slots.size = set->slots.room;
    memset(set->slots.at, 0, set->slots.size * sizeof(int));
    for (int number = 0; number < set->strings.size; number++)
        *slot_of(set, &set->strings.at[number]) = number + 1;
    return true;
}

/* The number of the string, which is added if it is new. Room must have been reserved. */
static int intern(StringSet *set, const String *string) {
    int *slot = slot_of(set, string);
    if (!*slot) {
        set->strings.at[set->strings.size] = *string;
        *slot = ++set->strings.size;
    }
    return *slot - 1;
}

static void set_free(StringSet *set) { free(set->strings.at), free(set->slots.at); }
