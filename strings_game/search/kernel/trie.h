/* Lemmas in a trie, and what they say about every group of a string's matched edges.

   A lemma is a string with a proved worth. Any group of edges that reads at least as high is worth as
   much, by `as`, and so is any larger group, by retiring the rest. Twice a lemma's number, plus 1 if it is
   read backwards, is a *reading*. */

enum { REACH = 3 };

/* A matched edge and the unmatched one before it. Siblings rise by type. best[r] is the best worth of a
   lemma that ends within r more edges; best[REACH] has no such limit. */
typedef struct {
    int child[2], sibling[2]; /* the next node of any link, and the next whose link is 0 */
    int reading;
    uint8_t type, link;
    int best[REACH + 1];
} Node;

typedef VECTOR(Node) Trie;

/* A rule: which groups of the augmented string go on as which lemmas. */
typedef struct {
    Group group;
    int reading;
} Path;
typedef struct {
    int count;
    Path paths[MAX_EDGES];
} Reply;

/* A node that a group has reached: its first child, and its `best` from 1 on. */
typedef struct {
    int child[2], bound[REACH];
} Reached;

/* One thread's working space, which holds the answers for one string. */
typedef struct {
    int worth[GROUPS];     /* for each group, the best lemma within it */
    int reading[GROUPS];   /* for each hit, its lemma */
    int start[GROUPS + 1]; /* group g can go on from the nodes front[start[g]] to front[start[g + 1] - 1] */
    VECTOR(Reached) front;
    int hit_count;
    Group hits[GROUPS]; /* the groups that are worth more than all their parts */
    int total[GROUPS];  /* for each union of hits, their worth */
    Group last[GROUPS]; /* and the last of them */
    Group unions[GROUPS];
    uint8_t augmented[2 * MAX_EDGES + 1];
    bool failed; /* memory ran out, so the answers may be too low */
} Table;

static void empty(Trie *trie) { trie->at[0] = (Node){0}, trie->size = 1; }

/* The place in one of a node's two lists of children where this edge is or belongs. */
static int *place_in(Trie *trie, Node *parent, int list, int type, int link) {
    int *next = &parent->child[list];
    while (*next && (trie->at[*next].type << 8 | trie->at[*next].link) < (type << 8 | link))
        next = &trie->at[*next].sibling[list];
    return next;
}

static void insert_reading(Trie *trie, const String *string, int reading, int worth) {
    Node *node = trie->at;
    for (int j = 0, m = string->matched; j < m; j++) {
        int type = string->type[2 * j + 1], link = string->type[2 * j],
            *next = place_in(trie, node, 0, type, link);
        if (!*next || trie->at[*next].type != type || trie->at[*next].link != link) {
            int *unlinked = place_in(trie, node, 1, type, link);
            trie->at[trie->size] = (Node){.sibling = {*next, *unlinked}, .type = type, .link = link};
            if (!link) *unlinked = trie->size;
            *next = trie->size++;
        }
        node = &trie->at[*next];
        if (j == m - 1 && worth > node->best[0]) node->reading = reading;
        for (int r = MIN(m - 1 - j, REACH); r <= REACH; r++) node->best[r] = MAX(node->best[r], worth);
    }
}

/* Adds a lemma in both directions, or raises its worth. Room for its nodes must have been reserved. */
static void insert(Trie *trie, const String *string, int lemma, int worth) {
    String backwards = reversed(string);
    insert_reading(trie, string, 2 * lemma, worth);
    insert_reading(trie, &backwards, 2 * lemma + 1, worth);
}

/* Finds the worth of each group of the n matched edges in `type`, where it is above `floor`.
   Lemmas are matched to the `allowed` groups only. */
static void fill(Table *table, const Trie *trie, const uint8_t *type, int n, const bool *allowed, int floor) {
    const Node *nodes = trie->at;
    int *restrict worth = table->worth, *restrict start = table->start;
    int end = 1, hits = 0;
    for (Group group = 0; group < 1u << n; group++) worth[group] = floor;
    table->front.at[0] = (Reached){{nodes[0].child[0], nodes[0].child[1]}, {INT32_MAX, INT32_MAX, INT32_MAX}};
    start[0] = 0, start[1] = 1;
    for (int top = 0; top < n; top++) {
        Group bit = 1u << top;
        int reach = MIN(n - 1 - top, REACH), highest = type[2 * top + 1];
        for (Group rest = 0; rest < bit; rest++) {
            Group group = bit | rest;
            /* Whole blocks of groups inherit from their subgroups at once; the three low bits go one by one.
             */
            if (!(group & 7)) {
                Group block = group & -group;
                int *restrict to = worth + group;
                const int *restrict from = to - block;
                for (Group i = 0; i < block; i++) to[i] = MAX(to[i], from[i]);
            }
            int inherited =
                MAX(MAX(worth[group], worth[group & ~1u]), MAX(worth[group & ~2u], worth[group & ~4u]));
            int best = inherited, first = start[rest], last = start[rest + 1];
            if (first < last && allowed[group]) {
                table->front.size = end;
                if (!RESERVE(NULL, table->front, trie->size)) table->failed = true, last = first;
                Reached *front = table->front.at;
                int link = 2 * rest >= bit ? type[2 * top] : 0, reading = 0;
                for (int place = first; place < last; place++) {
                    if (front[place].bound[MIN(reach, REACH - 1)] <= best) continue;
                    for (int number = front[place].child[!link]; number && nodes[number].type <= highest;
                         number = nodes[number].sibling[!link]) {
                        const Node *node = &nodes[number];
                        bool fits = node->link <= link, better = fits & (node->best[0] > best);
                        best = better ? node->best[0] : best, reading = better ? node->reading : reading;
                        front[end] = (Reached){{node->child[0], node->child[1]},
                                               {node->best[1], node->best[2], node->best[3]}};
                        end += fits & (node->best[reach] > best);
                    }
                }
                if (best > inherited) table->hits[hits++] = group, table->reading[group] = reading;
            }
            worth[group] = best, start[group + 1] = end;
        }
    }
    table->hit_count = hits;
}

/* Whether a lemma within the string has at least this worth. Overwrites the table's answers. */
static bool covered(Table *table, const Trie *trie, const String *string, const bool *allowed, int worth) {
    fill(table, trie, string->type, string->matched, allowed, worth - 1);
    return table->hit_count > 0;
}

/* Fills the table for the matched edges that augmenting the string leaves, and returns their group. */
static Group fill_augmented(Table *table, const Trie *trie, const String *string, const bool *allowed) {
    for (int i = 0; i <= 2 * string->matched; i++) table->augmented[i + 1] = string->type[i] + 1;
    fill(table, trie, table->augmented, string->matched + 1, allowed, 0);
    return (2u << string->matched) - 1;
}

static inline void add_path(Reply *rule, Group group, int reading) {
    rule->paths[rule->count++] = (Path){group, reading};
}

/* Shares out `edges` among lemmas for the most worth, and returns that. */
static int best_rule(Table *table, Group edges, Reply *rule) {
    const int *worth = table->worth;
    int *total = table->total, best = worth[edges], count = 1;
    Group *unions = table->unions, shed = unions[0] = 0;
    /* The largest group takes whatever the others leave, so only the others are listed. */
    for (int place = 0; place < table->hit_count; place++) {
        Group hit = table->hits[place];
        int room = size_of(edges) - 2 * size_of(hit);
        if (hit & ~edges || room < 0) continue;
        for (int each = 0, known = count; each < known; each++) {
            Group both = unions[each] | hit;
            if (unions[each] & hit || size_of(unions[each]) > room) continue;
            int value = total[unions[each]] + worth[hit];
            if (value <= total[both]) continue;
            if (!total[both]) unions[count++] = both;
            total[both] = value, table->last[both] = hit;
            if (value + worth[edges ^ both] > best) best = value + worth[edges ^ both], shed = both;
        }
    }
    while (count) total[unions[--count]] = 0;
    rule->count = 0;
    for (int place = 0; place < table->hit_count && !rule->count; place++) {
        Group hit = table->hits[place];
        if (!(hit & ~(edges ^ shed)) && worth[hit] == worth[edges ^ shed])
            add_path(rule, hit, table->reading[hit]);
    }
    for (; shed; shed ^= table->last[shed])
        add_path(rule, table->last[shed], table->reading[table->last[shed]]);
    return best;
}
