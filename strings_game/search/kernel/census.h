/* The census: shows that no rules within the limits beat delta, or else finds the lemmas that were missing.

   It lists the strings that the game can reach, short of those already worth 1. A listed string *passes* if
   its best rule gives it no more than the lemmas do, and is *wanting* otherwise. If all pass at the same
   worths, then no finite game gives more, by induction on its length. */
#pragma once

#include "lemmas.h"

enum { CENSUS_BATCH = 2048 };

typedef struct {
    int known;       /* a worth that the lemmas are known to give the string */
    int passed_tick; /* when it last passed, or 0 if it is new or wanting */
} Entry;

typedef struct {
    StringSet set;
    VECTOR(Entry) entries; /* numbered like the set */
    Index recent;          /* the lemmas that have risen since some string of the batch passed */
} Census;

/* Strings that were met and are not listed yet. */
typedef VECTOR(String) News;

/* Whether a listed string is wanting. Threads may examine different strings at the same time. */
bool census_is_wanting(Census *c, const Lemmas *l, Workspace *w, int number, News *news);

/* These return false if memory ran out. */
bool census_begin(Census *c, Budget *budget);
bool census_list(Census *c, Budget *budget, const String *string);
bool census_gather_recent(Census *c, Lemmas *l, int first, int count);

void census_free(Census *c);
