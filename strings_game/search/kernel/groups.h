/* What the lemmas say about one string: the worth of each group of its matched edges, and its best rule. */
#pragma once

#include "index.h"

/* One word of a row: readings that a group could still come to fit, if it gets more edges. */
typedef struct {
    uint64_t readings;
    int word;
} Candidates;

/* One thread's working space. It holds the answers for the string that was last looked at. */
typedef struct {
    uint8_t augmented[2 * MAX_EDGES + 1]; /* its types after the augmentation, laid out like a String's */
    int worth[GROUPS];                    /* for each group, the best lemma that it or a part of it fits */
    int hit_count;
    Group hits[GROUPS];  /* the groups that are worth more than all their parts */
    int reading[GROUPS]; /* for each hit, its lemma */
    bool failed;         /* memory ran out, so the answers may be too low */

    VECTOR(Candidates) candidates; /* those of group g run from start[g] to just before start[g + 1] */
    int start[GROUPS + 1];

    Group unions[GROUPS];    /* of disjoint hits, for `best_reply` */
    int union_worth[GROUPS]; /* 0 between two calls */
    Group last_hit[GROUPS];
} Workspace;

/* A rule without its string: which groups of the augmented string go on as which lemmas. */
typedef struct {
    Group group;
    int reading;
} Path;

typedef struct {
    int count;
    Path paths[MAX_EDGES];
} Reply;

static inline void add_path(Reply *reply, Group group, int reading) {
    reply->paths[reply->count++] = (Path){group, reading};
}

/* Finds the answers for the matched edges that augmenting the string leaves, and returns the group of them
   all. Only the `allowed` groups are fitted to lemmas. */
Group value_augmented(Workspace *w, const Index *index, const String *string, const bool *allowed);

/* Whether a lemma gives the string itself at least this worth, which is above 0. Overwrites the answers. */
bool is_covered(Workspace *w, const Index *index, const String *string, const bool *allowed, int worth);

/* Shares out `edges` among lemmas for the greatest sum of worths, and returns that. */
int best_reply(Workspace *w, Group edges, Reply *reply);
