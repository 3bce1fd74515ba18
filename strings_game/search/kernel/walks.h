/* Walks: play on from a lemma by nearly best rules, then learn from the strings met, last one first.

   A walk only reads the lemmas and draws on its own number, so threads can share a batch of walks, and
   the outcome does not depend on how many there are. */

enum { WALKS = 64, MAX_STEPS = 128, QUANTILES = 4096 };

/* In units of 1/1024 of a blocked string's worth: the most that a walk draws as its temperature, and as its
   bonus for each edge that it keeps, since an edge that no lemma has a use for may yet find one. */
enum { HEAT = 140, BONUS = 6 };

typedef struct {
    int matched;
    int known;          /* the worth that the lemmas gave the string before */
    Group followed;     /* the group that the walk went on with */
    Reply best, beside; /* the best rule, and the best for the edges beside the group followed */
} Visit;

typedef struct {
    int steps;
    int16_t
        noise[QUANTILES]; /* of the Gumbel distribution, times 256: the best noisy score is a softmax draw */
    VECTOR(int) roots;
    int length[WALKS];
    Visit trail[WALKS][MAX_STEPS];
} Walks;

/* The next 32 random bits. */
static inline uint32_t draw(uint64_t *state) {
    uint64_t mixed = *state += 0x9E3779B97F4A7C15;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9;
    return (mixed ^ mixed >> 27) * 0x94D049BB133111EB >> 32;
}

/* A group whose worth can still rise and that goes well with the other edges, or 0. */
static Group choose(const Lemmas *l, const Table *table, const Walks *w, Group edges, int64_t heat,
                    int64_t bonus, uint64_t *state) {
    int64_t q = l->graph.q, luck = heat * w->noise[QUANTILES - 1] >> 8, best = -(q << 8);
    Group choice = 0;
    for (Group group = edges; group; group--) {
        int64_t score = table->worth[group] + table->worth[edges ^ group] + bonus * size_of(group);
        if (score + luck <= best) continue;
        score += heat * w->noise[draw(state) % QUANTILES] >> 8;
        if (score > best && l->allowed[group] && table->worth[group] < q) best = score, choice = group;
    }
    return choice;
}

static void walk(const Lemmas *l, Table *table, Walks *w, int number, uint64_t state) {
    String string = l->set.strings.at[w->roots.at[draw(&state) % w->roots.size]];
    int64_t heat = l->graph.q * HEAT * (draw(&state) % 1024) >> 20;
    int64_t bonus = l->graph.q * BONUS * (draw(&state) % 1024) >> 20;
    for (int step = 0, known = 0; step < w->steps; step++) {
        Visit *visit = &w->trail[number][step];
        Group edges = fill_augmented(table, &l->trie, &string, l->allowed);
        bool full = best_rule(table, edges, &visit->best) >= l->graph.q + l->graph.p;
        visit->matched = string.matched, visit->known = known;
        visit->followed = full ? 0 : choose(l, table, w, edges, heat, bonus, &state);
        w->length[number] = step + 1;
        if (!visit->followed) break;
        best_rule(table, edges ^ visit->followed, &visit->beside);
        known = table->worth[visit->followed];
        string = string_of(table->augmented, visit->followed);
    }
}

/* The members of a group whose ranks in it are in `ranks`. */
static Group spread(Group ranks, Group group) {
    Group chosen = 0;
    for (; group; group &= group - 1, ranks >>= 1) chosen |= ranks & 1 ? group & -group : 0;
    return chosen;
}

/* Learns each rule on the trails that gives a string more than was known. False if memory ran out. */
static bool learn_from(Lemmas *l, Walks *w) {
    for (int number = 0; number < WALKS; number++) {
        Path learnt = {0};
        for (int step = w->length[number] - 1; step >= 0; step--) {
            Visit *visit = &w->trail[number][step];
            const Reply *rule = &visit->best;
            for (int i = 0; i < rule->count; i++) l->about.at[rule->paths[i].reading >> 1].used = l->round;
            if (learnt.group) {
                add_path(&visit->beside, spread(learnt.group, visit->followed), learnt.reading);
                if (rule_worth(l, &visit->beside) > rule_worth(l, rule)) rule = &visit->beside;
            }
            learnt.group = 0;
            if (rule_worth(l, rule) <= visit->known) continue;
            if (!lemmas_reserve(l)) return false;
            learnt = learn(l, visit->matched, rule);
        }
    }
    return true;
}

/* Walks start from the lemmas of the best strategy so far, which are in the graph's steps, and from the
   short ones. A lemma that only serves a string already worth 1 is left out. */
static bool choose_roots(Lemmas *l, Walks *w) {
    Graph *g = &l->graph;
    Vertex *strings = g->strings.at;
    for (int s = 0; s < g->strings.size; s++) strings[s].needed = s == START;
    for (int i = g->steps.size - 1; i >= 0; i--) {
        const Rule *rule = &g->rules.at[g->steps.at[i].rule];
        if (g->steps.at[i].kind == PLAY && (!strings[rule->head].needed || strings[rule->head].worth == g->q))
            continue;
        for (int place = rule->first; place < rule->end; place++)
            strings[g->results.at[place].string].needed = true;
    }
    w->roots.size = 0;
    if (!RESERVE(&l->budget, w->roots, g->strings.size)) return false;
    for (int s = 0; s < g->strings.size; s++) {
        bool is_short = l->about.at[s].live && l->set.strings.at[s].matched <= SHORT;
        if ((strings[s].needed || is_short) && strings[s].worth < g->q) w->roots.at[w->roots.size++] = s;
    }
    return true;
}
