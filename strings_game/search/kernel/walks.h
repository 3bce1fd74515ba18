/* Walks: play on from a lemma by nearly best rules, then learn from the strings met, last one first.

   A walk only reads the lemmas and draws on its own seed, so threads can share a batch of walks, and the
   outcome does not depend on how many there are. */
#pragma once

#include "lemmas.h"

enum { WALKS = 64, MAX_STEPS = 128, QUANTILES = 4096 };

/* One string of a walk. */
typedef struct {
    int matched;
    int known;      /* the worth that the lemmas gave it before */
    Group followed; /* the group of its augmented edges that the walk went on with, or 0 */
    Reply best;
    Reply beside; /* the best for the edges that were not followed */
} Visit;

typedef struct {
    int steps;
    /* Quantiles of the Gumbel distribution, times 256. With this noise on all scores, the best is a softmax
     * draw. */
    int16_t noise[QUANTILES];
    VECTOR(int) roots; /* the lemmas at which a walk may start */
    int length[WALKS];
    Visit trail[WALKS][MAX_STEPS];
} Walks;

void walks_make(Walks *walks, const Lemmas *l, Workspace *w, int number, uint64_t seed);

/* These return false if memory ran out. */
bool walks_choose_roots(Walks *walks, Lemmas *l);
bool walks_learn(Walks *walks, Lemmas *l);
