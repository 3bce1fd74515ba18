/* The worth of every group. Groups are taken in the order of their numbers, so each comes after its parts,
   and extends the group without its last edge. */

#include "groups.h"

/* The best worth among the group's parts, which all have theirs. Edges 0 to 2 are left out one by one. For a
   higher edge, the whole block of groups that starts here inherits at once, which the compiler vectorizes. */
static inline int inherit(int *worth, Group group) {
    if (group % 8 == 0) {
        Group block = 1u << lowest_of(group);
        int *restrict with_edge = worth + group;
        const int *restrict without_edge = with_edge - block;
        for (Group i = 0; i < block; i++)
            with_edge[i] = MAX(with_edge[i], without_edge[i]);
    }
    int best = MAX(worth[group], worth[group & ~1u]);
    best = MAX(best, worth[group & ~2u]);
    return MAX(best, worth[group & ~4u]);
}

/* The rows by which a group's last edge sorts out candidates. */
typedef struct {
    const uint64_t *type_fits;
    const uint64_t *link_fits;
    const uint64_t *short_enough; /* for the edges that the string has left */
    const uint64_t *complete;     /* with this edge */
} Sieve;

/* Keeps those candidates from `from` to `to` that pass the sieve and may be worth more than `worth`, by
   writing them at *kept. Returns the first one that is complete, which is the best, or NULL. */
static inline const Listing *sift_candidates(const Index *index, Sieve sieve, const Candidates *from,
                                             const Candidates *to, int worth, Candidates **kept) {
    for (; from < to && index->best_in_word.at[from->word] > worth; from++) {
        int word = from->word;
        uint64_t readings =
            from->readings & sieve.type_fits[word] & sieve.link_fits[word] & sieve.short_enough[word];
        uint64_t complete = readings & sieve.complete[word];
        /* Those after a complete reading are no better than it. With none complete, all stay. */
        readings &= (complete & -complete) - 1;
        /* Writing first and counting then spares a branch that the processor could not foresee. */
        **kept = (Candidates){readings, word};
        *kept += readings != 0;
        if (complete) return &index->listings.at[64 * word + __builtin_ctzll(complete)];
    }
    return NULL;
}

/* Values the groups whose last edge is `last`, among n edges in all. */
static void value_groups_ending_at(Workspace *w, const Index *index, const uint8_t *type, int last, int n,
                                   const bool *allowed) {
    Candidates *candidates = w->candidates.at;
    Candidates *kept = candidates + w->candidates.size;
    for (Group earlier = 0; earlier < 1u << last; earlier++) {
        Group group = earlier | 1u << last;
        int worth = inherit(w->worth, group);
        const Candidates *from = candidates + w->start[earlier];
        const Candidates *to = candidates + w->start[earlier + 1];
        if (from < to && allowed[group]) {
            int j = size_of(earlier);
            int link = has_edge(earlier << 1, last) ? type[2 * last] : 0;
            Sieve sieve = {
                .type_fits = at_most(index, j, type[2 * last + 1]),
                .link_fits = at_most(index, j, link),
                .short_enough = ending_by(index, MIN(j + n - 1 - last, index->longest - 1)),
                .complete = ending_by(index, j),
            };
            const Listing *best = sift_candidates(index, sieve, from, to, worth, &kept);
            if (best && best->worth > worth) {
                worth = best->worth;
                w->hits[w->hit_count++] = group;
                w->reading[group] = best->reading;
            }
        }
        w->worth[group] = worth;
        w->start[group + 1] = (int)(kept - candidates);
    }
    w->candidates.size = (int)(kept - candidates);
}

/* Values each group of the n matched edges in `type`. One that is worth less than `least` gets that. */
static void value_groups(Workspace *w, const Index *index, const uint8_t *type, int n, const bool *allowed,
                         int least) {
    for (Group group = 0; group <= first_edges(n); group++)
        w->worth[group] = least;
    w->hit_count = 0;
    w->candidates.size = 0;
    w->failed |= !RESERVE(NULL, w->candidates, index->best_in_word.size + 1);
    if (w->failed) return;

    /* Every reading is a candidate of the empty group. */
    for (int word = 0; word < index->best_in_word.size && index->best_in_word.at[word] > least; word++) {
        Candidates all = {UINT64_MAX, word};
        PUSH(w->candidates, all);
    }
    w->start[0] = 0;
    w->start[1] = w->candidates.size;

    for (int last = 0; last < n; last++) {
        /* Each candidate so far is kept once more at most. */
        w->failed |= !RESERVE(NULL, w->candidates, w->candidates.size + 1);
        if (w->failed) return;
        value_groups_ending_at(w, index, type, last, n, allowed);
    }
}

Group value_augmented(Workspace *w, const Index *index, const String *string, const bool *allowed) {
    for (int i = 0; i <= 2 * string->matched; i++)
        w->augmented[i + 1] = string->type[i] + 1;
    value_groups(w, index, w->augmented, string->matched + 1, allowed, 0);
    return first_edges(string->matched + 1);
}

bool is_covered(Workspace *w, const Index *index, const String *string, const bool *allowed, int worth) {
    value_groups(w, index, string->type, string->matched, allowed, worth - 1);
    return w->hit_count > 0;
}
