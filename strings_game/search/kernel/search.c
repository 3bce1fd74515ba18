/* What driver.py calls. Read the headers in this order:

     packed.h    strings, and groups of their matched edges
     graph.h     what a string is *worth*, and how rules raise that
     index.h     lemmas, which give a worth to every string that fits them
     groups.h    what the lemmas say about one string, and its best rule
     lemmas.h    learning new lemmas
     walks.h     looking for lemmas that raise the ratio
     census.h    showing that there are none

   A *lane* is a thread. Functions that take a lane may run at the same time, one for each lane. All others
   run alone. Those that return a bool or a count return false or -1 if memory ran out. */

#include "census.h"
#include "walks.h"

#include <stdatomic.h>

/* A batch of the census is cut into so many parts for the lanes. Each has its own news, so their order does
   not depend on the lanes. */
enum { CHUNKS = 32 };

typedef struct {
    Lemmas lemmas;
    Walks walks;
    Census census;
    int lanes;
    Workspace *workspaces; /* one for each lane. What runs alone uses the first */
    atomic_int next;       /* the next walk or chunk that no lane has taken */
    News news[CHUNKS];
    bool wanting[CENSUS_BATCH];
} Search;

EXPORT void search_free(Search *s) {
    for (int lane = 0; s->workspaces && lane < s->lanes; lane++)
        free(s->workspaces[lane].candidates.at);
    for (int chunk = 0; chunk < CHUNKS; chunk++)
        free(s->news[chunk].at);
    lemmas_free(&s->lemmas);
    census_free(&s->census);
    free(s->walks.roots.at);
    free(s->workspaces);
    free(s);
}

EXPORT Search *search_new(int k, int max_matched, int max_runs, int64_t bytes, int lanes,
                          const int16_t *noise) {
    Search *s = calloc(1, sizeof *s);
    if (!s) return NULL;
    s->lemmas.budget = bytes;
    s->lanes = lanes;
    s->walks.steps = MIN(k + 2, MAX_STEPS);
    memcpy(s->walks.noise, noise, sizeof s->walks.noise);
    s->workspaces = calloc(lanes, sizeof *s->workspaces);
    if (!s->workspaces || !lemmas_begin(&s->lemmas, s->workspaces, k, max_matched, max_runs)) {
        search_free(s);
        return NULL;
    }
    return s;
}

static bool no_lane_failed(const Search *s) {
    for (int lane = 0; lane < s->lanes; lane++) {
        if (s->workspaces[lane].failed) return false;
    }
    return true;
}

static int take_next(Search *s) { return atomic_fetch_add(&s->next, 1); }

EXPORT Graph *search_graph(Search *s) { return &s->lemmas.graph; }

/* Turns to delta = p/q. True if it is beaten already. */
EXPORT bool search_aim(Search *s, int64_t p, int64_t q) {
    for (int i = 0; i < s->lemmas.about.size; i++)
        s->lemmas.about.at[i].seen_worth = 0;
    return graph_beats(&s->lemmas.graph, p, q);
}

/* Starts a round of walks. Returns the number of lemmas in the index. */
EXPORT int search_round(Search *s) {
    Lemmas *l = &s->lemmas;
    if (!walks_choose_roots(&s->walks, l) || !lemmas_rebuild_index(l, s->workspaces, true)) return -1;
    l->round++;
    return l->listed_count;
}

EXPORT void search_walk(Search *s, uint64_t seed, int lane) {
    for (int number = take_next(s); number < WALKS; number = take_next(s))
        walks_make(&s->walks, &s->lemmas, &s->workspaces[lane], number, (seed + number) * 0x2545F4914F6CDD1D);
}

EXPORT bool search_learn(Search *s) {
    s->next = 0;
    return no_lane_failed(s) && walks_learn(&s->walks, &s->lemmas);
}

/* Writes a rule as strings and groups: its head, then each result. Returns the number of results. */
EXPORT int search_rule(const Search *s, int number, String *strings, Group *groups) {
    const Lemmas *l = &s->lemmas;
    const Rule *rule = &l->graph.rules.at[number];
    int count = rule->end - rule->first;
    strings[0] = l->set.strings.at[rule->head];
    for (int i = 0; i < count; i++) {
        Placement placement = l->placements.at[rule->first + i];
        strings[i + 1] =
            spelling_of(l, 2 * l->graph.results.at[rule->first + i].string + placement.backwards);
        groups[i] = placement.group;
    }
    return count;
}

EXPORT bool census_restart(Search *s) { return census_begin(&s->census, &s->lemmas.budget); }
EXPORT bool census_sift(Search *s) { return lemmas_rebuild_index(&s->lemmas, s->workspaces, false); }
EXPORT bool census_refresh(Search *s) { return lemmas_update_index(&s->lemmas, s->workspaces); }
EXPORT int census_size(const Search *s) { return s->census.entries.size; }

/* A batch is `count` listed strings from `first` on, at most CENSUS_BATCH. It is prepared, examined by all
   lanes, and absorbed. */
EXPORT bool census_prepare(Search *s, int first, int count) {
    return census_gather_recent(&s->census, &s->lemmas, first, count);
}

EXPORT void census_examine(Search *s, int first, int count, int lane) {
    for (int chunk = take_next(s); chunk < CHUNKS; chunk = take_next(s)) {
        /* A copy, since lanes that write to one cache line slow each other down. */
        News news = s->news[chunk];
        news.size = 0;
        for (int i = count * chunk / CHUNKS; i < count * (chunk + 1) / CHUNKS; i++)
            s->wanting[i] = census_is_wanting(&s->census, &s->lemmas, &s->workspaces[lane], first + i, &news);
        s->news[chunk] = news;
    }
}

/* Lists the new strings, and learns from the wanting ones. Returns the number of those. */
EXPORT int census_absorb(Search *s, int first, int count) {
    Lemmas *l = &s->lemmas;
    s->next = 0;
    for (int chunk = 0; chunk < CHUNKS; chunk++) {
        for (int i = 0; i < s->news[chunk].size; i++) {
            if (!census_list(&s->census, &l->budget, &s->news[chunk].at[i])) return -1;
        }
    }
    int wanting = 0;
    for (int i = count - 1; i >= 0; i--) {
        if (!s->wanting[i]) continue;
        if (!lemmas_reserve(l)) return -1;
        lemmas_study(l, s->workspaces, &s->census.set.strings.at[first + i]);
        wanting++;
    }
    return no_lane_failed(s) ? wanting : -1;
}
