/* Rules as a graph on numbered strings, and the worths that they prove at one delta = p/q. */

enum { START, BLOCKED };

/* Kinds of step. A cycle has one entry for each of its rules. */
enum { PLAY, CYCLE, CYCLE_GOES_ON };

typedef struct {
    int64_t worth;
    int chosen;   /* the rule that raised it last, or -1 */
    int last_use; /* its latest place among the results, or -1 */
    int visit;    /* the results that the cycle search has tried, plus 1; -1 once it is finished */
    bool queued, needed;
} Vertex;

typedef struct {
    int head, first, end;
    bool off;
} Rule;
typedef struct {
    int string, rule, earlier_use;
} Result;
typedef struct {
    int rule, kind;
} Step;

typedef struct {
    int64_t p, q;
    VECTOR(Vertex) strings;
    VECTOR(Rule) rules;
    VECTOR(Result) results;
    VECTOR(int) queue; /* this generation of raised strings, then the next */
    VECTOR(int) stack;
    VECTOR(Step) steps;
    bool logging, log_failed;
} Graph;

static bool graph_reserve(Budget *budget, Graph *g, int strings, int rules, int results) {
    int total = g->strings.size + strings;
    return RESERVE(budget, g->strings, strings) && RESERVE(budget, g->rules, rules) &&
           RESERVE(budget, g->results, results) && RESERVE(budget, g->queue, 2 * total - g->queue.size) &&
           RESERVE(budget, g->stack, total);
}

static void add_string(Graph *g) {
    g->strings.at[g->strings.size++] = (Vertex){.worth = -g->p, .chosen = -1, .last_use = -1};
}

static int add_rule(Graph *g, int head, const int *results, int count) {
    g->rules.at[g->rules.size] = (Rule){head, g->results.size, g->results.size + count, false};
    for (int i = 0; i < count; i++) {
        Vertex *result = &g->strings.at[results[i]];
        g->results.at[g->results.size] = (Result){results[i], g->rules.size, result->last_use};
        result->last_use = g->results.size++;
    }
    return g->rules.size++;
}

static inline int64_t reply(const Graph *g, const Rule *rule) {
    int64_t total = -g->p;
    for (int place = rule->first; place < rule->end; place++)
        total += g->strings.at[g->results.at[place].string].worth;
    return MIN(total, g->q);
}

static inline void raise_to(Graph *g, int string, int64_t worth) {
    g->strings.at[string].worth = worth;
    if (!g->strings.at[string].queued) g->queue.at[g->queue.size++] = string;
    g->strings.at[string].queued = true;
}

static inline void log_step(Graph *g, int rule, int kind) {
    if (!g->logging) return;
    if (RESERVE(NULL, g->steps, 1)) g->steps.at[g->steps.size++] = (Step){rule, kind};
    else g->log_failed = true;
}

/* Raises the cycles of chosen rules. Each gains on every lap, since a strict raise closed it. */
static void raise_cycles(Graph *g) {
    Vertex *strings = g->strings.at;
    int *stack = g->stack.at;
    for (int s = 0; s < g->strings.size; s++)
        strings[s].visit = strings[s].chosen >= 0 && strings[s].worth < g->q ? 0 : -1;
    for (int root = 0; root < g->strings.size; root++) {
        if (strings[root].visit) continue;
        stack[0] = root, strings[root].visit = 1;
        for (int top = 0; top >= 0;) {
            Vertex *string = &strings[stack[top]];
            const Rule *rule = &g->rules.at[string->chosen];
            int place = rule->first + string->visit++ - 1;
            if (place == rule->end) {
                string->visit = -1, top--;
                continue;
            }
            int result = g->results.at[place].string;
            if (strings[result].visit == 0) {
                stack[++top] = result, strings[result].visit = 1;
            } else if (strings[result].visit > 0) {
                int bottom = top;
                int64_t room = g->q - string->worth;
                while (stack[bottom] != result)
                    bottom--, room = MIN(room, g->q - strings[stack[bottom]].worth);
                for (int level = bottom; room && level <= top; level++) {
                    raise_to(g, stack[level], strings[stack[level]].worth + room);
                    log_step(g, strings[stack[level]].chosen, level == bottom ? CYCLE : CYCLE_GOES_ON);
                }
            }
        }
    }
}

/* Passes on the raises that wait, until none is left or delta is beaten. True if it is. */
EXPORT bool graph_propagate(Graph *g) {
    Vertex *strings = g->strings.at;
    for (int64_t work = 0; g->queue.size && strings[START].worth <= 0;) {
        int generation = g->queue.size;
        for (int turn = 0; turn < generation; turn++) {
            Vertex *raised = &strings[g->queue.at[turn]];
            raised->queued = false;
            for (int use = raised->last_use; use >= 0; use = g->results.at[use].earlier_use, work++) {
                int number = g->results.at[use].rule;
                const Rule *rule = &g->rules.at[number];
                int64_t worth = reply(g, rule);
                if (worth <= strings[rule->head].worth || rule->off) continue;
                raise_to(g, rule->head, worth);
                strings[rule->head].chosen = number;
                log_step(g, number, PLAY);
            }
        }
        g->queue.size -= generation;
        memmove(g->queue.at, g->queue.at + generation, g->queue.size * sizeof(int));
        /* A log must not go round a cycle lap by lap, so it looks for cycles after every generation. */
        if (g->logging || work > g->strings.size) work = 0, raise_cycles(g);
    }
    return strings[START].worth > 0;
}

static void reset_worths(Graph *g, int64_t p, int64_t q) {
    g->p = p, g->q = q, g->queue.size = 0;
    for (Vertex *string = g->strings.at; string < g->strings.at + g->strings.size; string++)
        string->worth = -p, string->chosen = -1, string->queued = false;
    raise_to(g, BLOCKED, q);
}

/* Works out the worths afresh. True if the rules beat delta = p/q. */
EXPORT bool graph_beats(Graph *g, int64_t p, int64_t q) {
    reset_worths(g, p, q);
    return graph_propagate(g);
}

static void graph_clear(Graph *g) {
    free(g->strings.at), free(g->rules.at), free(g->results.at);
    free(g->queue.at), free(g->stack.at), free(g->steps.at);
}

EXPORT void graph_free(Graph *g) { graph_clear(g), free(g); }

/* The graph of a list of rules, each written as its head, its number of results, and those. */
EXPORT Graph *graph_new(int strings, const int *list, int length) {
    Graph *g = calloc(1, sizeof *g);
    if (!g) return NULL;
    if (!graph_reserve(NULL, g, strings, length, length)) return graph_free(g), NULL;
    while (g->strings.size < strings) add_string(g);
    for (int i = 0; i < length; i += 2 + list[i + 1]) add_rule(g, list[i], list + i + 2, list[i + 1]);
    return g;
}

EXPORT void graph_switch(Graph *g, int rule, bool on) { g->rules.at[rule].off = !on; }
