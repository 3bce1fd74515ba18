#include "graph.h"

/* Values of `visit`. While a string is on the stack, it is 1 more than the number of results tried. */
enum { FINISHED = -1, UNSEEN = 0 };

bool graph_reserve(Budget *budget, Graph *g, int strings, int rules, int results) {
    int total = g->strings.size + strings;
    return RESERVE(budget, g->strings, strings) && RESERVE(budget, g->rules, rules) &&
           RESERVE(budget, g->results, results) && RESERVE(budget, g->queue, 2 * total - g->queue.size) &&
           RESERVE(budget, g->stack, total);
}

void graph_add_string(Graph *g) {
    Vertex string = {.worth = -g->p, .chosen = NONE, .last_use = NONE};
    PUSH(g->strings, string);
}

int graph_add_rule(Graph *g, int head, const int *results, int count) {
    int number = g->rules.size;
    Rule rule = {.head = head, .first = g->results.size, .end = g->results.size + count};
    PUSH(g->rules, rule);
    for (int i = 0; i < count; i++) {
        Vertex *string = &g->strings.at[results[i]];
        Result result = {.string = results[i], .rule = number, .earlier_use = string->last_use};
        string->last_use = g->results.size;
        PUSH(g->results, result);
    }
    return number;
}

void graph_raise(Graph *g, int string, int64_t worth) {
    Vertex *raised = &g->strings.at[string];
    raised->worth = worth;
    if (!raised->queued) PUSH(g->queue, string);
    raised->queued = true;
}

static void log_step(Graph *g, int rule, int kind) {
    if (!g->logging) return;
    if (RESERVE(NULL, g->steps, 1)) {
        Step step = {rule, kind};
        PUSH(g->steps, step);
    } else {
        g->log_failed = true;
    }
}

/* Raises the strings on the stack from `first` up by the same amount, until one is worth 1. */
static void raise_cycle(Graph *g, int first, int top) {
    const int *stack = g->stack.at;
    int bottom = top;
    while (stack[bottom] != first)
        bottom--;

    int64_t room = INT64_MAX;
    for (int level = bottom; level <= top; level++)
        room = MIN(room, g->q - g->strings.at[stack[level]].worth);
    if (room == 0) return;

    for (int level = bottom; level <= top; level++) {
        const Vertex *string = &g->strings.at[stack[level]];
        graph_raise(g, stack[level], string->worth + room);
        log_step(g, string->chosen, level == bottom ? CYCLE : CYCLE_GOES_ON);
    }
}

/* A depth-first search along the chosen rules. */
static void raise_cycles_from(Graph *g, int root) {
    Vertex *strings = g->strings.at;
    int top = 0;
    g->stack.at[top] = root;
    strings[root].visit = 1;
    while (top >= 0) {
        Vertex *string = &strings[g->stack.at[top]];
        const Rule *rule = &g->rules.at[string->chosen];
        int place = rule->first + string->visit - 1;
        if (place == rule->end) {
            string->visit = FINISHED;
            top--;
            continue;
        }
        string->visit++;
        int result = g->results.at[place].string;
        if (strings[result].visit == UNSEEN) {
            top++;
            g->stack.at[top] = result;
            strings[result].visit = 1;
        } else if (strings[result].visit != FINISHED) {
            raise_cycle(g, result, top);
        }
    }
}

/* A cycle of chosen rules was closed by a strict raise, so it gains on every lap. This does all laps at once.
 */
static void raise_cycles(Graph *g) {
    for (int s = 0; s < g->strings.size; s++) {
        Vertex *string = &g->strings.at[s];
        string->visit = string->chosen != NONE && string->worth < g->q ? UNSEEN : FINISHED;
    }
    for (int s = 0; s < g->strings.size; s++) {
        if (g->strings.at[s].visit == UNSEEN) raise_cycles_from(g, s);
    }
}

/* Tries each rule that has the string among its results. Returns how many they are. */
static inline int pass_on(Graph *g, int string) {
    int tried = 0;
    g->strings.at[string].queued = false;
    for (int use = g->strings.at[string].last_use; use != NONE; use = g->results.at[use].earlier_use) {
        tried++;
        int number = g->results.at[use].rule;
        const Rule *rule = &g->rules.at[number];
        int64_t worth = rule_gives(g, rule);
        if (worth <= g->strings.at[rule->head].worth || rule->off) continue;
        graph_raise(g, rule->head, worth);
        g->strings.at[rule->head].chosen = number;
        log_step(g, number, PLAY);
    }
    return tried;
}

/* Passes on the raises that wait, until none is left or delta is beaten. True if it is. */
EXPORT bool graph_propagate(Graph *g) {
    int64_t work = 0; /* since the last search for cycles, which costs about one unit for each string */
    while (g->queue.size && g->strings.at[START].worth <= 0) {
        int generation = g->queue.size;
        for (int turn = 0; turn < generation; turn++)
            work += pass_on(g, g->queue.at[turn]);
        g->queue.size -= generation;
        memmove(g->queue.at, g->queue.at + generation, g->queue.size * sizeof(int));
        /* A log must not go round a cycle lap by lap, so it looks for cycles after every generation. */
        if (g->logging || work > g->strings.size) {
            work = 0;
            raise_cycles(g);
        }
    }
    return g->strings.at[START].worth > 0;
}

void graph_reset(Graph *g, int64_t p, int64_t q) {
    g->p = p;
    g->q = q;
    g->queue.size = 0;
    for (int s = 0; s < g->strings.size; s++) {
        Vertex *string = &g->strings.at[s];
        string->worth = -p;
        string->chosen = NONE;
        string->queued = false;
    }
    graph_raise(g, BLOCKED, q);
}

EXPORT bool graph_beats(Graph *g, int64_t p, int64_t q) {
    graph_reset(g, p, q);
    return graph_propagate(g);
}

void graph_clear(Graph *g) {
    free(g->strings.at);
    free(g->rules.at);
    free(g->results.at);
    free(g->queue.at);
    free(g->stack.at);
    free(g->steps.at);
}

EXPORT void graph_free(Graph *g) {
    graph_clear(g);
    free(g);
}

/* The graph of a list of rules, each written as its head, its number of results, and those. */
EXPORT Graph *graph_new(int strings, const int *list, int length) {
    Graph *g = calloc(1, sizeof *g);
    if (!g) return NULL;
    if (!graph_reserve(NULL, g, strings, length, length)) {
        graph_free(g);
        return NULL;
    }
    while (g->strings.size < strings)
        graph_add_string(g);
    for (int i = 0; i < length; i += 2 + list[i + 1])
        graph_add_rule(g, list[i], &list[i + 2], list[i + 1]);
    return g;
}

EXPORT void graph_switch(Graph *g, int rule, bool on) { g->rules.at[rule].off = !on; }
EXPORT int64_t graph_worth(const Graph *g, int string) { return g->strings.at[string].worth; }
