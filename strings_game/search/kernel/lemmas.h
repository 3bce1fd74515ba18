/* The lemmas found so far, with the rules that prove their worths. */
#pragma once

#include "graph.h"
#include "groups.h"
#include "string_set.h"

/* Lemmas of up to SHORT matched edges are kept for good. Longer ones leave the index when no best rule has
   had them for MEMORY_ROUNDS rounds of walks. */
enum { SHORT = 3, MEMORY_ROUNDS = 3 };

/* A *tick* passes each time the index is brought up to date with the graph. */
typedef struct {
    int height;     /* the sum of its types, which is more than that of any other lemma that it fits */
    int used_round; /* the last round in which a best rule had it */
    int seen_worth; /* its worth at the last tick */
    int rise_tick;  /* the last tick at which that was higher than before */
    bool listed;    /* whether a tick put it in the index */
} Lemma;

/* Which edges of its rule's augmented string a result takes, and which way round it reads them. */
typedef struct {
    uint16_t group;
    bool backwards;
} Placement;

typedef struct {
    Budget budget;
    Graph graph;
    StringSet set;                /* numbered like the graph's strings */
    VECTOR(Lemma) about;          /* likewise */
    VECTOR(Placement) placements; /* numbered like the graph's results */
    VECTOR(int64_t) order;        /* for `lemmas_rebuild_index` */
    Index index;
    int round;
    int tick;
    int listed_count;
    bool any_runs;           /* whether the limit on runs shuts out no group */
    bool allowed[GROUPS];    /* whether the limits let a rule have the group */
    bool stands_for[GROUPS]; /* whether this part of a string may stand for all of it in any allowed rule */
} Lemmas;

static inline int lemma_of(int reading) { return reading / 2; }
static inline bool is_backwards(int reading) { return reading % 2; }
static inline int worth_of(const Lemmas *l, int lemma) { return (int)l->graph.strings.at[lemma].worth; }

static inline String spelling_of(const Lemmas *l, int reading) {
    const String *string = &l->set.strings.at[lemma_of(reading)];
    return is_backwards(reading) ? reversed(string) : *string;
}

/* The worth that a reply gives its string. */
static inline int reply_gives(const Lemmas *l, const Reply *reply) {
    int64_t total = -l->graph.p;
    for (int i = 0; i < reply->count; i++)
        total += worth_of(l, lemma_of(reply->paths[i].reading));
    return (int)MIN(total, l->graph.q);
}

/* These return false if memory ran out. */
bool lemmas_begin(Lemmas *l, Workspace *w, int k, int max_matched, int max_runs);
bool lemmas_reserve(Lemmas *l); /* room for one more lemma and its rule */
bool lemmas_rebuild_index(Lemmas *l, Workspace *w, bool forget);
bool lemmas_update_index(Lemmas *l, Workspace *w);

/* These need that room. */
int lemmas_name(Lemmas *l, String string);
Path lemmas_learn(Lemmas *l, int matched, const Reply *reply);
void lemmas_study(Lemmas *l, Workspace *w, const String *string);

void lemmas_free(Lemmas *l);
