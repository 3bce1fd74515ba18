/* The kernel of the search, as one translation unit, and what driver.py calls of it.

   Functions that take a lane may run at the same time, one for each lane. All others run alone.
   Those that return a bool or a count return false or -1 if memory ran out. */

#include "memory.h"
#include "strings.h"
#include "graph.h"
#include "steps.h"
#include "trie.h"
#include "lemmas.h"
#include "walks.h"
#include "census.h"

#include <stdatomic.h>

typedef struct {
    Lemmas lemmas;
    Walks walks;
    Census census;
    atomic_int next; /* the next walk or chunk that no lane has taken */
    int lanes;
    Table *tables;
    News news[CHUNKS];
} Search;

EXPORT void search_free(Search *s) {
    for (int i = 0; s->tables && i < s->lanes; i++) free(s->tables[i].front.at);
    for (int i = 0; i < CHUNKS; i++) free(s->news[i].at);
    lemmas_free(&s->lemmas), set_free(&s->census.set);
    free(s->census.entries.at), free(s->census.recent.at), free(s->walks.roots.at), free(s->tables), free(s);
}

EXPORT Search *search_new(int k, int max_matched, int max_runs, int64_t bytes, int lanes,
                          const int16_t *noise) {
    Search *s = calloc(1, sizeof *s);
    if (!s) return NULL;
    s->lemmas.budget = bytes, s->lanes = lanes, s->walks.steps = MIN(k + 2, MAX_STEPS);
    memcpy(s->walks.noise, noise, sizeof s->walks.noise);
    bool ready = (s->tables = calloc(lanes, sizeof *s->tables));
    for (int i = 0; ready && i < lanes; i++) ready = RESERVE(NULL, s->tables[i].front, 1);
    if (ready && begin(&s->lemmas, s->tables, k, max_matched, max_runs)) return s;
    return search_free(s), NULL;
}

static bool no_lane_failed(const Search *s) {
    for (int i = 0; i < s->lanes; i++)
        if (s->tables[i].failed) return false;
    return true;
}

EXPORT Graph *search_graph(Search *s) { return &s->lemmas.graph; }

/* Turns to delta = p/q. True if it is beaten already. */
EXPORT bool search_aim(Search *s, int64_t p, int64_t q) {
    for (int i = 0; i < s->lemmas.about.size; i++) s->lemmas.about.at[i].sifted = 0;
    return graph_beats(&s->lemmas.graph, p, q);
}

/* Starts a round of walks. Returns the number of lemmas in the trie. */
EXPORT int search_round(Search *s) {
    Lemmas *l = &s->lemmas;
    if (!choose_roots(l, &s->walks) || !sift(l, s->tables, true)) return -1;
    l->round++;
    return l->live;
}

EXPORT void search_walk(Search *s, uint64_t seed, int lane) {
    for (int number; (number = atomic_fetch_add(&s->next, 1)) < WALKS;)
        walk(&s->lemmas, &s->tables[lane], &s->walks, number, (seed + number) * 0x2545F4914F6CDD1D);
}

EXPORT bool search_learn(Search *s) {
    s->next = 0;
    return no_lane_failed(s) && learn_from(&s->lemmas, &s->walks);
}

/* Writes a rule as strings and groups: its head, then each result. Returns the number of results. */
EXPORT int search_rule(const Search *s, int number, String *strings, Group *groups) {
    const Lemmas *l = &s->lemmas;
    const Rule *rule = &l->graph.rules.at[number];
    *strings++ = spelt(l, 2 * rule->head);
    for (int place = rule->first; place < rule->end; place++) {
        *strings++ = spelt(l, 2 * l->graph.results.at[place].string + (l->groups.at[place] & 1));
        *groups++ = l->groups.at[place] >> 1;
    }
    return rule->end - rule->first;
}

EXPORT bool census_restart(Search *s) { return restart(&s->lemmas.budget, &s->census); }
EXPORT bool census_sift(Search *s) { return sift(&s->lemmas, s->tables, false); }
EXPORT bool census_refresh(Search *s) { return refresh(&s->lemmas, s->tables); }
EXPORT bool census_prepare(Search *s, int first, int count) {
    return gather_recent(&s->lemmas, &s->census, first, count);
}
EXPORT int census_size(const Search *s) { return s->census.entries.size; }

/* Examines a lane's share of `count` listed strings, at most CENSUS_BATCH. */
EXPORT void census_examine(Search *s, int first, int count, int lane) {
    for (int chunk; (chunk = atomic_fetch_add(&s->next, 1)) < CHUNKS;) {
        News news = {s->news[chunk].at, 0, s->news[chunk].room};
        for (int i = count * chunk / CHUNKS; i < count * (chunk + 1) / CHUNKS; i++)
            s->census.wanting[i] = examine(&s->lemmas, &s->tables[lane], &s->census, first + i, &news);
        s->news[chunk] = news;
    }
}

/* Lists and learns what the lanes found. Returns the number of strings that were wanting. */
EXPORT int census_absorb(Search *s, int first, int count) {
    Lemmas *l = &s->lemmas;
    int wanting = s->next = 0;
    for (News *news = s->news; news < s->news + CHUNKS; news++)
        for (int i = 0; i < news->size; i++)
            if (!enlist(&l->budget, &s->census, &news->at[i])) return -1;
    for (int i = count - 1; i >= 0; i--) {
        if (!s->census.wanting[i]) continue;
        if (!lemmas_reserve(l)) return -1;
        study(l, s->tables, &s->census.set.strings.at[first + i]);
        wanting++;
    }
    return no_lane_failed(s) ? wanting : -1;
}
