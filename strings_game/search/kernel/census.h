/* The census: shows that no rules within the limits beat delta, or else finds the lemmas that were missing.

   It lists the strings that the game can reach, short of those already worth 1. If no listed string has a
   rule that gives more than the lemmas do, then no finite game gives more, by induction on its length. */

enum { CENSUS_BATCH = 2048, CHUNKS = 32, FEW_HITS = 6 };

typedef struct {
    int known;  /* a worth that the lemmas are known to give the string */
    int passed; /* the last tick at which it had no rule above that, or 0 */
} Entry;

typedef struct {
    StringSet set;
    VECTOR(Entry) entries;
    Trie recent;                /* the lemmas that have risen since any string of the batch passed */
    bool wanting[CENSUS_BATCH]; /* for each string of the batch, whether it has a rule above the lemmas */
} Census;

/* Strings that a chunk of the batch has met and the census has not listed. */
typedef VECTOR(String) News;

/* Whether the group with one more edge at an end is worth no more. Any rule for the group works on that
   larger one, within the same limits, so a bound on that one holds for both. */
static inline bool stands_in(const Lemmas *l, const int *worth, Group edges, Group group) {
    Group inside = (2u << (31 - __builtin_clz(group))) - (group & -group);
    for (Group others = edges & ~inside; others; others &= others - 1) {
        Group larger = group | (others & -others);
        if (worth[larger] == worth[group] && l->allowed[larger]) return true;
    }
    return false;
}

static bool gather_recent(Lemmas *l, Census *c, int first, int count) {
    int oldest = l->tick;
    for (const Entry *entry = c->entries.at + first; count--; entry++)
        if (entry->passed && entry->known < l->graph.q) oldest = MIN(oldest, entry->passed);
    if (!RESERVE(&l->budget, c->recent, 1)) return false;
    empty(&c->recent);
    for (int number = BLOCKED; number < l->about.size; number++) {
        if (!l->about.at[number].live || l->about.at[number].raised <= oldest) continue;
        if (!RESERVE(&l->budget, c->recent, 2 * MAX_EDGES)) return false;
        insert(&c->recent, &l->set.strings.at[number], number, worth_of(l, number));
    }
    return true;
}

/* True only if no recent lemma raises the worth of any group of the augmented string. */
static bool unchanged(const Lemmas *l, Table *table, const Census *c, const String *string) {
    fill_augmented(table, &c->recent, string, l->allowed);
    int count = table->hit_count, worth[FEW_HITS];
    String group[FEW_HITS];
    if (count > FEW_HITS) return false;
    for (int i = 0; i < count; i++)
        group[i] = string_of(table->augmented, table->hits[i]), worth[i] = table->worth[table->hits[i]];
    /* A lemma above the best recent one is an old one. */
    for (int i = 0; i < count; i++)
        if (!covered(table, &l->trie, &group[i], l->within, worth[i] + 1)) return false;
    return true;
}

/* Whether a listed string has a better rule than the lemmas know. The list and the lemmas are only read. */
static bool examine(const Lemmas *l, Table *table, Census *c, int number, News *news) {
    const String *string = &c->set.strings.at[number];
    Entry *entry = &c->entries.at[number];
    int q = l->graph.q, passed = entry->passed;
    entry->passed = l->tick;
    if (entry->known == q) return false;
    /* The short way is shorter only if few lemmas are recent. */
    if (passed && 8 * c->recent.size < l->trie.size && unchanged(l, table, c, string)) return false;
    Reply rule;
    Group edges = fill_augmented(table, &l->trie, string, l->allowed);
    int worth = best_rule(table, edges, &rule) - l->graph.p;
    worth = MIN(worth, q);
    if (!RESERVE(NULL, *news, edges)) return table->failed = true;
    int count = 0;
    String *results = news->at + news->size;
    for (Group group = 1; worth < q && group <= edges; group++) {
        if (table->worth[group] == q || !l->allowed[group] || stands_in(l, table->worth, edges, group))
            continue;
        results[count] = string_of(table->augmented, group);
        make_canonical(&results[count++]);
    }
    /* In a loop of their own, the look-ups wait for memory together. */
    for (int i = 0; i < count; i++)
        if (!*slot_of(&c->set, &results[i])) news->at[news->size++] = results[i];
    if (worth <= entry->known || covered(table, &l->trie, string, l->within, worth))
        entry->known = MAX(entry->known, worth);
    else entry->passed = 0;
    return !entry->passed;
}

static bool enlist(Budget *budget, Census *c, const String *string) {
    if (!set_reserve(budget, &c->set, 1) || !RESERVE(budget, c->entries, 1)) return false;
    if (intern(&c->set, string) == c->entries.size) c->entries.at[c->entries.size++] = (Entry){0};
    return true;
}

static bool restart(Budget *budget, Census *c) {
    c->set.strings.size = c->set.slots.size = c->entries.size = 0;
    return enlist(budget, c, &(String){0});
}
