/* An index of lemmas, in which one machine word tests 64 of them against an edge.

   A *lemma* is a string with a proved worth. A group of matched edges *fits* it if it has as many edges,
   and no type or link below the lemma's. The group is then worth at least as much, by `as`, and so is any
   larger group, by retiring the rest. Each lemma is listed in both directions: twice its number, plus 1 if it
   is read backwards, is a *reading*.

   The readings are sorted, best first. A *row* is a bit set over them, in that order. */
#pragma once

#include "packed.h"

typedef struct {
    String string;
    int worth;
    int reading;
} Listing;

typedef struct {
    int k;
    int longest; /* the most matched edges in a lemma */
    int words;   /* in each row */
    VECTOR(Listing) listings;
    VECTOR(uint64_t) rows;
    VECTOR(int) best_in_word;
} Index;

/* Each edge j has a row for each type from 0 to k, and one more. */
static inline uint64_t *index_row(const Index *index, int j, int row) {
    return index->rows.at + (size_t)(j * (index->k + 2) + row) * index->words;
}

/* For an odd type, the readings whose matched edge j is no higher. For an even type, likewise its link. */
static inline uint64_t *at_most(const Index *index, int j, int type) { return index_row(index, j, type); }

/* The readings that have no matched edge after edge j. */
static inline uint64_t *ending_by(const Index *index, int j) { return index_row(index, j, index->k + 1); }

void index_empty(Index *index);

/* Room for one more lemma, which the next two functions rely on. */
bool index_reserve(Budget *budget, Index *index);

/* If the lemma is listed already with a lower worth, that listing stays, and does no harm. */
void index_add_lemma(Index *index, const String *string, int lemma, int worth);
void index_add(Index *index, const Listing *listing);

void index_free(Index *index);
