/* The steps by which a graph beats a delta, cut down to those that it needs.

   A step is one entry of `steps` if it is a play, and several if it is a cycle. So it is named by its first
   entry and by the one after its last. */

#include "graph.h"

static int start_of_step(const Graph *g, int end) {
    int first = end - 1;
    while (g->steps.at[first].kind == CYCLE_GOES_ON)
        first--;
    return first;
}

static int end_of_step(const Graph *g, int first) {
    int end = first + 1;
    while (end < g->steps.size && g->steps.at[end].kind == CYCLE_GOES_ON)
        end++;
    return end;
}

static const Rule *rule_at(const Graph *g, int entry) { return &g->rules.at[g->steps.at[entry].rule]; }
static Vertex *head_at(const Graph *g, int entry) { return &g->strings.at[rule_at(g, entry)->head]; }

static bool raises_a_needed_string(const Graph *g, int first, int end) {
    for (int entry = first; entry < end; entry++) {
        if (head_at(g, entry)->needed) return true;
    }
    return false;
}

/* Leaves in g->steps the raises that the string 0 rests on. Their number, or -1 if memory ran out. */
EXPORT int graph_trace(Graph *g, int64_t p, int64_t q) {
    g->steps.size = 0;
    g->log_failed = false;
    g->logging = true;
    graph_beats(g, p, q);
    g->logging = false;
    if (g->log_failed) {
        g->steps.size = 0;
        return -1;
    }

    /* From the last step back. Those that are kept gather at the end. */
    need_only_the_start(g);
    int kept = g->steps.size;
    int end = g->steps.size;
    while (end > 0) {
        int first = start_of_step(g, end);
        if (raises_a_needed_string(g, first, end)) {
            for (int entry = end - 1; entry >= first; entry--) {
                /* A play replaces its string's worth, while a cycle builds on it. */
                head_at(g, entry)->needed = g->steps.at[entry].kind != PLAY;
                mark_results_needed(g, rule_at(g, entry));
                kept--;
                g->steps.at[kept] = g->steps.at[entry];
            }
        }
        end = first;
    }
    g->steps.size -= kept;
    if (kept) memmove(g->steps.at, g->steps.at + kept, g->steps.size * sizeof(Step));
    return g->steps.size;
}

/* Does a step as the certificate checker would. False if that would reject it. */
static bool redo_step(Graph *g, int first, int end) {
    if (g->steps.at[first].kind == PLAY) {
        int64_t given = rule_gives(g, rule_at(g, first));
        Vertex *head = head_at(g, first);
        head->worth = MAX(head->worth, given);
        return true;
    }
    int64_t room = INT64_MAX;
    for (int entry = first; entry < end; entry++) {
        int64_t worth = head_at(g, entry)->worth;
        if (rule_gives(g, rule_at(g, entry)) < worth) return false;
        room = MIN(room, g->q - worth);
    }
    for (int entry = first; entry < end; entry++)
        head_at(g, entry)->worth += room;
    return true;
}

/* Whether the steps, but for the one that starts at `skipped`, are all legal and reach p/q. */
static bool steps_reach(Graph *g, int64_t p, int64_t q, int skipped) {
    graph_reset(g, p, q);
    int first = 0;
    while (first < g->steps.size) {
        int end = end_of_step(g, first);
        if (first != skipped && !redo_step(g, first, end)) return false;
        first = end;
    }
    return g->strings.at[START].worth >= 0;
}

/* Drops each step without which p/q is still reached, until `effort` entries have been redone.
   The number of entries left, or -1 if they do not reach it. */
EXPORT int graph_thin(Graph *g, int64_t p, int64_t q, int64_t effort) {
    if (!steps_reach(g, p, q, NONE)) return -1;
    int end = g->steps.size;
    while (end > 0 && effort > 0) {
        int first = start_of_step(g, end);
        if (steps_reach(g, p, q, first)) {
            memmove(g->steps.at + first, g->steps.at + end, (g->steps.size - end) * sizeof(Step));
            g->steps.size -= end - first;
        }
        effort -= g->steps.size;
        end = first;
    }
    steps_reach(g, p, q, NONE); /* leaves the worths that these steps give */
    return g->steps.size;
}

EXPORT const Step *graph_steps(const Graph *g) { return g->steps.at; }
