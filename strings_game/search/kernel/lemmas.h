/* The lemmas found so far, and how a rule for one string becomes a lemma for many. */

/* Lemmas of up to SHORT matched edges are kept for good. Longer ones leave the trie when no best rule has
   had them for MEMORY_ROUNDS rounds. */
enum { SHORT = 3, MEMORY_ROUNDS = 3 };

typedef struct {
    int height; /* the sum of its types, which is more than that of any lemma within it */
    int used;   /* the last round in which a best rule had it */
    int sifted; /* its worth when the trie was last brought up to date */
    int raised; /* the tick at which it was last seen to have risen */
    bool live;  /* whether it is in the trie */
} Lemma;

typedef struct {
    Budget budget;
    Graph graph;
    StringSet set;       /* numbered as in the graph */
    VECTOR(Lemma) about; /* likewise */
    VECTOR(uint32_t)
    groups; /* for each result in the graph: twice its group, plus 1 if it is read backwards */
    VECTOR(int64_t) order;
    Trie trie;
    int round, tick, live;
    bool any_runs;
    bool allowed[GROUPS]; /* whether the limits let a rule have the group */
    bool within[GROUPS]; /* whether a lemma matched to the group may stand for the whole string in any rule */
} Lemmas;

/* Makes sure that one more lemma and its rule fit. */
static bool lemmas_reserve(Lemmas *l) {
    Budget *budget = &l->budget;
    return graph_reserve(budget, &l->graph, 1, 1, MAX_EDGES) && set_reserve(budget, &l->set, 1) &&
           RESERVE(budget, l->about, 1) && RESERVE(budget, l->groups, MAX_EDGES) &&
           RESERVE(budget, l->trie, 2 * MAX_EDGES);
}

static inline int worth_of(const Lemmas *l, int lemma) { return l->graph.strings.at[lemma].worth; }

static String spelt(const Lemmas *l, int reading) {
    const String *string = &l->set.strings.at[reading >> 1];
    return reading & 1 ? reversed(string) : *string;
}

/* The reading that spells the string, which becomes a lemma of no worth if it is new. */
static int name(Lemmas *l, String string) {
    bool backwards = make_canonical(&string);
    int lemma = intern(&l->set, &string), height = 0;
    if (lemma == l->about.size) {
        for (int i = 0; i < 2 * string.matched; i++) height += string.type[i];
        l->about.at[l->about.size++] = (Lemma){.height = height};
        add_string(&l->graph);
    }
    return 2 * lemma + backwards;
}

static int rule_worth(const Lemmas *l, const Reply *rule) {
    int64_t total = -l->graph.p;
    for (int i = 0; i < rule->count; i++) total += worth_of(l, rule->paths[i].reading >> 1);
    return MIN(total, l->graph.q);
}

/* Adds as a lemma the lowest and shortest string on which a rule for m matched edges works.
   Returns the matched edges that the lemma keeps, and its reading. */
static Path learn(Lemmas *l, int m, const Reply *rule) {
    uint8_t wanted[2 * MAX_EDGES + 1];
    int results[MAX_EDGES], place_of[MAX_EDGES];
    Group busy = 0, kept = 0;
    for (int i = 0; i <= 2 * m + 2; i++) wanted[i] = i & 1;
    for (int row = 0; row < rule->count; row++) {
        String result = spelt(l, rule->paths[row].reading);
        const uint8_t *type = result.type;
        for (Group left = rule->paths[row].group; left; left &= left - 1, type += 2) {
            wanted[2 * lowest_of(left)] = type[1] - 1;
            if (type[0]) wanted[2 * lowest_of(left) - 1] = type[0] - 1;
        }
        busy |= rule->paths[row].group;
        results[row] = rule->paths[row].reading >> 1;
    }

    /* An edge that the rule retires is needed only to keep a type above 0 off an end or off a join. */
    String string = {0};
    int n = 0;
    for (int j = 0, previous = 0; j <= m; j++) {
        if (!(busy >> j & 1)) {
            if (n && !wanted[2 * previous] && (l->any_runs || !(busy >> j))) continue;
            if (j < m && !wanted[2 * j + 2] && (l->any_runs || !n)) continue;
        }
        if (n) string.type[2 * n - 1] = wanted[2 * j - 1], kept |= 1u << (wanted[2 * j] ? j - 1 : previous);
        string.type[2 * n] = wanted[2 * j], place_of[j] = n++, previous = j;
    }
    string.matched = n - 1;

    int reading = name(l, string), lemma = reading >> 1, backwards = reading & 1, worth = rule_worth(l, rule);
    if (worth > worth_of(l, lemma)) {
        l->graph.strings.at[lemma].chosen = add_rule(&l->graph, lemma, results, rule->count);
        raise_to(&l->graph, lemma, worth);
        for (int row = 0; row < rule->count; row++) {
            Group group = 0;
            for (Group left = rule->paths[row].group; left; left &= left - 1)
                group |= 1u << (backwards ? n - 1 - place_of[lowest_of(left)] : place_of[lowest_of(left)]);
            l->groups.at[l->groups.size++] = 2 * group + ((rule->paths[row].reading ^ backwards) & 1);
        }
    }
    l->about.at[lemma].used = l->round;
    insert(&l->trie, &l->set.strings.at[lemma], lemma, worth_of(l, lemma));
    return (Path){kept, reading};
}

/* Learns the best rule for a string, unless a lemma already says as much. */
static void study(Lemmas *l, Table *table, const String *string) {
    Reply rule;
    best_rule(table, fill_augmented(table, &l->trie, string, l->allowed), &rule);
    int worth = rule_worth(l, &rule);
    if (worth > 0 && !covered(table, &l->trie, string, l->within, worth)) learn(l, string->matched, &rule);
}

/* Learns to pump one edge from type 0 to k, by 0,t,0 and 0,1,t,1,0 in turn. That gives delta = 1/k. */
static bool begin(Lemmas *l, Table *table, int k, int max_matched, int max_runs) {
    l->any_runs = 2 * max_runs > max_matched;
    for (Group group = 0; group < 2u << max_matched; group++) {
        l->allowed[group] = size_of(group) <= max_matched && runs_of(group) <= max_runs;
        /* Leaving out an inner edge may add a run to the group that made the string. */
        l->within[group] = l->any_runs || runs_of(group) <= 1;
    }
    l->graph.p = 1, l->graph.q = k + 1;
    if (!lemmas_reserve(l)) return false;
    empty(&l->trie);
    name(l, (String){0});
    for (int t = k; t >= 0; t--) {
        String string = t & 1 ? (String){1, {0, t}} : t ? (String){2, {0, 1, t, 1}} : (String){0};
        if (!lemmas_reserve(l)) return false;
        if (t < k) {
            study(l, table, &string);
        } else {
            name(l, string);
            l->graph.strings.at[BLOCKED].worth = k + 1;
            insert(&l->trie, &string, BLOCKED, k + 1);
        }
    }
    return true;
}

static int by_value(const void *a, const void *b) {
    return (*(const int64_t *)a > *(const int64_t *)b) - (*(const int64_t *)a < *(const int64_t *)b);
}

/* Builds the trie anew at today's worths, from the lemmas that no other makes needless. */
static bool sift(Lemmas *l, Table *table, bool forget) {
    l->order.size = 0, l->tick++;
    if (!RESERVE(&l->budget, l->order, l->about.size)) return false;
    for (int number = BLOCKED; number < l->about.size; number++) {
        Lemma *lemma = &l->about.at[number];
        int worth = worth_of(l, number);
        bool stale = lemma->used < l->round - MEMORY_ROUNDS && l->set.strings.at[number].matched > SHORT;
        if (worth > 0 && (lemma->live || worth > lemma->sifted) && !(forget && stale))
            l->order.at[l->order.size++] = (int64_t)lemma->height << 32 | number;
        if (worth > lemma->sifted) lemma->raised = l->tick;
        lemma->live = false, lemma->sifted = worth;
    }
    qsort(l->order.at, l->order.size, sizeof(int64_t), by_value);
    empty(&l->trie), l->live = 0;
    for (int i = 0; i < l->order.size; i++) {
        int number = l->order.at[i] & INT32_MAX;
        const String *string = &l->set.strings.at[number];
        if (covered(table, &l->trie, string, l->within, worth_of(l, number))) continue;
        if (!RESERVE(&l->budget, l->trie, 2 * MAX_EDGES)) return false;
        insert(&l->trie, string, number, worth_of(l, number));
        l->about.at[number].live = true, l->live++;
    }
    return true;
}

/* Brings the trie up to date more quickly than `sift`, but takes nothing out of it. */
static bool refresh(Lemmas *l, Table *table) {
    l->tick++;
    for (int number = BLOCKED; number < l->about.size; number++) {
        Lemma *lemma = &l->about.at[number];
        const String *string = &l->set.strings.at[number];
        if (worth_of(l, number) <= MAX(lemma->sifted, 0)) continue;
        lemma->sifted = worth_of(l, number), lemma->raised = l->tick;
        if (covered(table, &l->trie, string, l->within, lemma->sifted + 1)) continue;
        if (!RESERVE(&l->budget, l->trie, 2 * MAX_EDGES)) return false;
        insert(&l->trie, string, number, lemma->sifted);
        lemma->live = true;
    }
    return true;
}

static void lemmas_free(Lemmas *l) {
    graph_clear(&l->graph), set_free(&l->set);
    free(l->about.at), free(l->groups.at), free(l->order.at), free(l->trie.at);
}
