/* The steps by which a graph beats a delta, cut down to those that it needs. */

/* The start of the play or cycle whose last entry is before `end`. */
static int step_start(const Graph *g, int end) {
    while (g->steps.at[--end].kind == CYCLE_GOES_ON) {
    }
    return end;
}

/* Leaves in g->steps the raises that the string 0 rests on. Their number, or -1 if memory ran out. */
EXPORT int graph_trace(Graph *g, int64_t p, int64_t q) {
    g->logging = true, g->log_failed = false, g->steps.size = 0;
    graph_beats(g, p, q);
    g->logging = false;
    if (g->log_failed) return g->steps.size = 0, -1;
    Vertex *strings = g->strings.at;
    Step *steps = g->steps.at;
    for (int s = 0; s < g->strings.size; s++) strings[s].needed = s == START;
    int kept = g->steps.size;
    for (int end = kept, first; end; end = first) {
        first = step_start(g, end);
        bool wanted = false;
        for (int i = first; i < end; i++) wanted |= strings[g->rules.at[steps[i].rule].head].needed;
        for (int i = end - 1; wanted && i >= first; i--) {
            const Rule *rule = &g->rules.at[steps[i].rule];
            strings[rule->head].needed = steps[i].kind != PLAY;
            for (int place = rule->first; place < rule->end; place++)
                strings[g->results.at[place].string].needed = true;
            steps[--kept] = steps[i];
        }
    }
    g->steps.size -= kept;
    if (kept) memmove(steps, steps + kept, g->steps.size * sizeof *steps);
    return g->steps.size;
}

/* Whether the steps outside the gap are all legal and leave the string 0 worth at least 0. */
static bool replay(Graph *g, int64_t p, int64_t q, int gap) {
    const Step *steps = g->steps.at;
    reset_worths(g, p, q);
    for (int first = 0, end = 1; first < g->steps.size; first = end++) {
        while (end < g->steps.size && steps[end].kind == CYCLE_GOES_ON) end++;
        if (first == gap) continue;
        int64_t room = q + p;
        for (int i = first; i < end; i++) {
            const Rule *rule = &g->rules.at[steps[i].rule];
            int64_t *worth = &g->strings.at[rule->head].worth, given = reply(g, rule);
            if (steps[i].kind == PLAY) *worth = MAX(*worth, given), room = 0;
            else if (given < *worth) return false;
            else room = MIN(room, q - *worth);
        }
        for (int i = first; i < end; i++) g->strings.at[g->rules.at[steps[i].rule].head].worth += room;
    }
    return g->strings.at[START].worth >= 0;
}

/* Drops each step that p/q can do without, until `effort` steps have been replayed. Unlike a delta that
   is beaten, this one need only be reached. The number of steps left, or -1 if they do not reach it. */
EXPORT int graph_thin(Graph *g, int64_t p, int64_t q, int64_t effort) {
    if (!replay(g, p, q, -1)) return -1;
    for (int end = g->steps.size, first; end && effort > 0; end = first, effort -= g->steps.size) {
        first = step_start(g, end);
        if (!replay(g, p, q, first)) continue;
        memmove(g->steps.at + first, g->steps.at + end, (g->steps.size - end) * sizeof(Step));
        g->steps.size -= end - first;
    }
    replay(g, p, q, -1);
    return g->steps.size;
}

EXPORT const Step *graph_steps(const Graph *g) { return g->steps.at; }
EXPORT int64_t graph_worth(const Graph *g, int string) { return g->strings.at[string].worth; }
