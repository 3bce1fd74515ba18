/* The best rule for a string: disjoint hits with the greatest sum of worths.

   The largest of them may as well take all edges that the others leave, since a group is worth as much as
   its parts. So only unions of the smaller ones are listed. */

#include "groups.h"

/* The best way to share out the edges: the union of the smaller hits, and the sum with the largest. */
typedef struct {
    Group smaller;
    int worth;
} Sharing;

static Sharing best_sharing(Workspace *w, Group edges) {
    Sharing best = {0, w->worth[edges]};
    int count = 1;
    w->unions[0] = 0;
    for (int i = 0; i < w->hit_count; i++) {
        Group hit = w->hits[i];
        /* The most edges that a union may have, if this hit and one as large are to fit beside it. */
        int room = size_of(edges) - 2 * size_of(hit);
        if ((hit & ~edges) || room < 0) continue;

        int known = count;
        for (int u = 0; u < known; u++) {
            Group others = w->unions[u];
            if ((others & hit) || size_of(others) > room) continue;
            Group both = others | hit;
            int worth = w->union_worth[others] + w->worth[hit];
            if (worth <= w->union_worth[both]) continue;

            if (w->union_worth[both] == 0) w->unions[count++] = both;
            w->union_worth[both] = worth;
            w->last_hit[both] = hit;
            int total = worth + w->worth[edges & ~both];
            if (total > best.worth) best = (Sharing){both, total};
        }
    }
    for (int u = 0; u < count; u++)
        w->union_worth[w->unions[u]] = 0;
    return best;
}

int best_reply(Workspace *w, Group edges, Reply *reply) {
    Sharing best = best_sharing(w, edges);
    reply->count = 0;

    Group rest = edges & ~best.smaller;
    for (int i = 0; i < w->hit_count; i++) {
        Group hit = w->hits[i];
        if (!(hit & ~rest) && w->worth[hit] == w->worth[rest]) {
            add_path(reply, hit, w->reading[hit]);
            break;
        }
    }
    for (Group left = best.smaller; left; left &= ~w->last_hit[left]) {
        Group hit = w->last_hit[left];
        add_path(reply, hit, w->reading[hit]);
    }
    return best.worth;
}
