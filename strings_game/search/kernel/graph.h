/* Rules as a graph on numbered strings, and the worths that they prove for one ratio 1 + delta.

   The *worth* of a string s with m matched edges is K(s) + delta m, where K is the table of the
   certificate checker. It says how many augmenting paths the adversary can keep from s, less delta for each
   one that the algorithm applies on the way. In these terms the checker's rules do not depend on m:

     - a blocked string is worth 1, and no string more, because the algorithm may leave it alone;
     - any other string starts at -delta;
     - a rule gives its string the sum of the worths of its results, less delta.

   The rules *reach* delta if the string 0 is worth at least 0, and *beat* it if it is worth more.
   With delta = p/q, worths are kept as whole numbers in units of 1/q. So q stands for 1. */
#pragma once

#include "vector.h"

enum { NONE = -1 };

/* The numbers of the string 0 and of the one that stands for all blocked strings. */
enum { START, BLOCKED };

/* Kinds of step, as in a certificate. A cycle has one entry for each of its rules. */
enum { PLAY, CYCLE, CYCLE_GOES_ON };

typedef struct {
    int64_t worth;
    int chosen;   /* the rule that raised it last, or NONE */
    int last_use; /* its latest place in `results`, or NONE */
    int visit;    /* for the search for cycles */
    bool queued;
    bool needed;
} Vertex;

/* It answers the string `head` with results[first] to results[end - 1]. */
typedef struct {
    int head;
    int first;
    int end;
    bool off;
} Rule;

typedef struct {
    int string;
    int rule;
    int earlier_use; /* the same string's place before this one, or NONE */
} Result;

typedef struct {
    int rule;
    int kind;
} Step;

typedef struct {
    int64_t p;
    int64_t q;
    VECTOR(Vertex) strings;
    VECTOR(Rule) rules;
    VECTOR(Result) results;
    VECTOR(int) queue; /* strings whose raise is yet to be passed on: this generation, then the next */
    VECTOR(int) stack; /* for the search for cycles */
    VECTOR(Step) steps;
    bool logging; /* whether each raise goes into `steps` */
    bool log_failed;
} Graph;

static inline int64_t rule_gives(const Graph *g, const Rule *rule) {
    int64_t total = -g->p;
    for (int place = rule->first; place < rule->end; place++)
        total += g->strings.at[g->results.at[place].string].worth;
    return MIN(total, g->q);
}

static inline void mark_results_needed(Graph *g, const Rule *rule) {
    for (int place = rule->first; place < rule->end; place++)
        g->strings.at[g->results.at[place].string].needed = true;
}

static inline void need_only_the_start(Graph *g) {
    for (int s = 0; s < g->strings.size; s++)
        g->strings.at[s].needed = s == START;
}

/* Room for so many more strings, rules and results, which the next two functions rely on. */
bool graph_reserve(Budget *budget, Graph *g, int strings, int rules, int results);
void graph_add_string(Graph *g);
int graph_add_rule(Graph *g, int head, const int *results, int count);

void graph_raise(Graph *g, int string, int64_t worth);
void graph_reset(Graph *g, int64_t p, int64_t q);
void graph_clear(Graph *g);

/* Works out the worths afresh. True if the rules beat delta = p/q. */
EXPORT bool graph_beats(Graph *g, int64_t p, int64_t q);
