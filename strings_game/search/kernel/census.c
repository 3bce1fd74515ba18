#include "census.h"

/* Past these, it is quicker to examine a string afresh than to show that nothing has changed for it. */
enum { FEW_HITS = 6, RECENT_SHARE = 8 };

bool census_list(Census *c, Budget *budget, const String *string) {
    if (!set_reserve(budget, &c->set, 1) || !RESERVE(budget, c->entries, 1)) return false;
    Entry fresh = {0, 0};
    if (set_add(&c->set, string) == c->entries.size) PUSH(c->entries, fresh);
    return true;
}

bool census_begin(Census *c, Budget *budget) {
    c->set.strings.size = 0;
    c->set.slots.size = 0;
    c->entries.size = 0;
    return census_list(c, budget, &(String){0});
}

/* Fills `recent` for the batch of `count` strings from `first` on. */
bool census_gather_recent(Census *c, Lemmas *l, int first, int count) {
    int oldest = l->tick;
    for (int number = first; number < first + count; number++) {
        const Entry *entry = &c->entries.at[number];
        if (entry->passed_tick && entry->known < l->graph.q) oldest = MIN(oldest, entry->passed_tick);
    }
    c->recent.k = l->index.k;
    c->recent.longest = l->index.longest;
    index_empty(&c->recent);
    for (int i = 0; i < l->index.listings.size; i++) {
        const Listing *listing = &l->index.listings.at[i];
        if (l->about.at[lemma_of(listing->reading)].rise_tick <= oldest) continue;
        if (!index_reserve(&l->budget, &c->recent)) return false;
        index_add(&c->recent, listing);
    }
    return true;
}

/* True only if no recent lemma raises the worth of any group of the augmented string. */
static bool is_untouched_by_recent(const Census *c, const Lemmas *l, Workspace *w, const String *string) {
    if (RECENT_SHARE * c->recent.listings.size >= l->index.listings.size) return false;
    value_augmented(w, &c->recent, string, l->allowed);
    int count = w->hit_count;
    if (count > FEW_HITS) return false;

    /* They are copied out, because `is_covered` overwrites the workspace. */
    String hits[FEW_HITS];
    int worths[FEW_HITS];
    for (int i = 0; i < count; i++) {
        hits[i] = string_of(w->augmented, w->hits[i]);
        worths[i] = w->worth[w->hits[i]];
    }
    /* A lemma above the best recent one is an old one. */
    for (int i = 0; i < count; i++) {
        if (!is_covered(w, &l->index, &hits[i], l->stands_for, worths[i] + 1)) return false;
    }
    return true;
}

/* Whether any group in the workspace owes its worth to a lemma that has risen since this tick. */
static bool has_hit_since(const Lemmas *l, const Workspace *w, int tick) {
    for (int i = 0; i < w->hit_count; i++) {
        if (l->about.at[lemma_of(w->reading[w->hits[i]])].rise_tick > tick) return true;
    }
    return false;
}

/* Whether the group with one more edge beyond an end is worth no more. Any rule for the group works on that
   larger one, within the same limits, so it is enough that the larger one passes. */
static inline bool has_stand_in(const Lemmas *l, const Workspace *w, Group edges, Group group) {
    Group span = first_edges(highest_of(group) + 1) & ~first_edges(lowest_of(group));
    for (Group beyond = edges & ~span; beyond; beyond = without_lowest(beyond)) {
        Group larger = group | 1u << lowest_of(beyond);
        if (w->worth[larger] == w->worth[group] && l->allowed[larger]) return true;
    }
    return false;
}

/* Adds to the news the strings that a rule could make from the edges in the workspace. */
static void meet_results(const Census *c, const Lemmas *l, Workspace *w, Group edges, News *news) {
    if (!RESERVE(NULL, *news, edges)) {
        w->failed = true;
        return;
    }
    String *results = news->at + news->size;
    int count = 0;
    for (Group group = 1; group <= edges; group++) {
        if (w->worth[group] == l->graph.q || !l->allowed[group] || has_stand_in(l, w, edges, group)) continue;
        results[count] = string_of(w->augmented, group);
        make_canonical(&results[count]);
        count++;
    }
    news->size += set_keep_absent(&c->set, results, count);
}

static bool passes(const Census *c, const Lemmas *l, Workspace *w, const String *string, Entry *entry,
                   News *news) {
    if (entry->known == l->graph.q) return true;
    if (entry->passed_tick && is_untouched_by_recent(c, l, w, string)) return true;
    Group edges = value_augmented(w, &l->index, string, l->allowed);
    if (entry->passed_tick && !has_hit_since(l, w, entry->passed_tick)) return true;

    Reply reply;
    int64_t given = best_reply(w, edges, &reply) - l->graph.p;
    int worth = (int)MIN(given, l->graph.q);
    if (worth < l->graph.q) meet_results(c, l, w, edges, news);
    if (worth <= entry->known) return true;
    if (!is_covered(w, &l->index, string, l->stands_for, worth)) return false;
    entry->known = worth;
    return true;
}

bool census_is_wanting(Census *c, const Lemmas *l, Workspace *w, int number, News *news) {
    Entry *entry = &c->entries.at[number];
    bool passed = passes(c, l, w, &c->set.strings.at[number], entry, news);
    entry->passed_tick = passed ? l->tick : 0;
    return !passed;
}

void census_free(Census *c) {
    set_free(&c->set);
    index_free(&c->recent);
    free(c->entries.at);
}
