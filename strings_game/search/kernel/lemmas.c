/* The first lemmas, and keeping the index up to date with the worths in the graph. */

#include "lemmas.h"

bool lemmas_reserve(Lemmas *l) {
    Budget *budget = &l->budget;
    return graph_reserve(budget, &l->graph, 1, 1, MAX_EDGES) && set_reserve(budget, &l->set, 1) &&
           RESERVE(budget, l->about, 1) && RESERVE(budget, l->placements, MAX_EDGES) &&
           index_reserve(budget, &l->index);
}

/* The reading that spells the string, which becomes a lemma of no worth if it is new. */
int lemmas_name(Lemmas *l, String string) {
    bool backwards = make_canonical(&string);
    int number = set_add(&l->set, &string);
    if (number == l->about.size) {
        Lemma lemma = {0};
        for (int i = 0; i < 2 * string.matched; i++)
            lemma.height += string.type[i];
        PUSH(l->about, lemma);
        graph_add_string(&l->graph);
    }
    return 2 * number + backwards;
}

/* The shortest string that holds the type t. */
static String shortest_with(int t) {
    if (t == 0) return (String){0};
    if (t % 2) return (String){1, {0, (uint8_t)t, 0}};
    return (String){2, {0, 1, (uint8_t)t, 1, 0}};
}

/* Sets the limits, and learns to raise one edge from type 0 to k, which gives delta = 1/k. */
bool lemmas_begin(Lemmas *l, Workspace *w, int k, int max_matched, int max_runs) {
    l->any_runs = 2 * max_runs > max_matched;
    for (Group group = 0; group <= first_edges(max_matched + 1); group++) {
        l->allowed[group] = size_of(group) <= max_matched && runs_of(group) <= max_runs;
        /* Leaving out an inner edge may add a run to the group that made the string. */
        l->stands_for[group] = l->any_runs || runs_of(group) <= 1;
    }
    l->index.k = k;
    l->index.longest = MAX(max_matched, 2);
    l->graph.p = 1;
    l->graph.q = k + 1;

    if (!lemmas_reserve(l)) return false;
    lemmas_name(l, shortest_with(0)); /* START */
    if (!lemmas_reserve(l)) return false;
    String blocked = shortest_with(k);
    lemmas_name(l, blocked);
    l->graph.strings.at[BLOCKED].worth = l->graph.q;
    index_add_lemma(&l->index, &blocked, BLOCKED, worth_of(l, BLOCKED));

    for (int t = k - 1; t >= 0; t--) {
        if (!lemmas_reserve(l)) return false;
        String string = shortest_with(t);
        lemmas_study(l, w, &string);
    }
    return true;
}

static bool list_lemma(Lemmas *l, int number) {
    if (!index_reserve(&l->budget, &l->index)) return false;
    index_add_lemma(&l->index, &l->set.strings.at[number], number, worth_of(l, number));
    l->about.at[number].listed = true;
    return true;
}

static int by_value(const void *a, const void *b) {
    int64_t x = *(const int64_t *)a;
    int64_t y = *(const int64_t *)b;
    return (x > y) - (x < y);
}

/* Builds the index anew, from the lemmas that no other makes needless. With `forget`, also without those
   that have long been unused. */
bool lemmas_rebuild_index(Lemmas *l, Workspace *w, bool forget) {
    l->tick++;
    l->order.size = 0;
    if (!RESERVE(&l->budget, l->order, l->about.size)) return false;
    for (int number = BLOCKED; number < l->about.size; number++) {
        Lemma *lemma = &l->about.at[number];
        int worth = worth_of(l, number);
        bool has_risen = worth > lemma->seen_worth;
        bool is_stale =
            lemma->used_round < l->round - MEMORY_ROUNDS && l->set.strings.at[number].matched > SHORT;
        if (worth > 0 && (lemma->listed || has_risen) && !(forget && is_stale))
            PUSH(l->order, (int64_t)lemma->height << 32 | number);
        if (has_risen) lemma->rise_tick = l->tick;
        lemma->listed = false;
        lemma->seen_worth = worth;
    }

    /* Only a lower lemma can make one needless, so the lowest go first. */
    qsort(l->order.at, l->order.size, sizeof(int64_t), by_value);
    index_empty(&l->index);
    l->listed_count = 0;
    for (int i = 0; i < l->order.size; i++) {
        int number = (int)(l->order.at[i] & INT32_MAX);
        if (is_covered(w, &l->index, &l->set.strings.at[number], l->stands_for, worth_of(l, number)))
            continue;
        if (!list_lemma(l, number)) return false;
        l->listed_count++;
    }
    return true;
}

/* Adds the lemmas that have risen. That is quicker than rebuilding, but takes nothing out. */
bool lemmas_update_index(Lemmas *l, Workspace *w) {
    l->tick++;
    for (int number = BLOCKED; number < l->about.size; number++) {
        Lemma *lemma = &l->about.at[number];
        int worth = worth_of(l, number);
        if (worth <= 0 || worth <= lemma->seen_worth) continue;
        lemma->seen_worth = worth;
        lemma->rise_tick = l->tick;
        /* It may be in the index already at this very worth, so only a better lemma makes it needless. */
        if (is_covered(w, &l->index, &l->set.strings.at[number], l->stands_for, worth + 1)) continue;
        if (!list_lemma(l, number)) return false;
    }
    return true;
}

void lemmas_free(Lemmas *l) {
    graph_clear(&l->graph);
    set_free(&l->set);
    index_free(&l->index);
    free(l->about.at);
    free(l->placements.at);
    free(l->order.at);
}
