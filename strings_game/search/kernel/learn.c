/* How a rule for one string becomes a lemma for many: the lowest and shortest string on which it works.

   Edge j here is matched edge j of the augmented string. It was the unmatched edge type[2j] before. */

#include "lemmas.h"

/* What a reply asks of the string that it answers. */
typedef struct {
    uint8_t type[2 * MAX_EDGES + 1]; /* the least types, before the augmentation */
    Group used;                      /* the edges that it does not retire */
} Demand;

static Demand demand_of(const Lemmas *l, int matched, const Reply *reply) {
    Demand demand = {{0}, 0};
    for (int i = 0; i <= 2 * matched + 2; i++)
        demand.type[i] = i % 2;
    for (int i = 0; i < reply->count; i++) {
        const Path *path = &reply->paths[i];
        String result = spelling_of(l, path->reading);
        int rank = 0;
        for (Group left = path->group; left; left = without_lowest(left)) {
            int j = lowest_of(left);
            demand.type[2 * j] = result.type[2 * rank + 1] - 1;
            if (result.type[2 * rank]) demand.type[2 * j - 1] = result.type[2 * rank] - 1;
            rank++;
        }
        demand.used |= path->group;
    }
    return demand;
}

/* The string that is left when the needless edges are taken out. */
typedef struct {
    String string;
    int edges;            /* that it has when it is augmented */
    int place[MAX_EDGES]; /* of each edge that stays, among those */
    Group matched;        /* which matched edges of the original string make it */
} Shortened;

/* An edge that the reply retires is needed only to keep a type above 0 off an end or off a join. Under a
   limit on runs it is also needed in the middle, where taking it out would add a run. */
static bool is_needless(const Lemmas *l, const Demand *demand, int matched, int j, int previous) {
    if (has_edge(demand->used, j)) return false;
    bool is_past_the_last_used = demand->used >> j == 0;
    if (previous != NONE && demand->type[2 * previous] == 0 && (l->any_runs || is_past_the_last_used))
        return true;
    return j < matched && demand->type[2 * j + 2] == 0 && (l->any_runs || previous == NONE);
}

static Shortened shorten(const Lemmas *l, const Demand *demand, int matched) {
    Shortened result = {.edges = 0};
    int previous = NONE;
    for (int j = 0; j <= matched; j++) {
        if (is_needless(l, demand, matched, j, previous)) continue;
        if (previous != NONE) {
            /* Of the matched edges between the two, the one next to a type above 0 has to stay. */
            result.string.type[2 * result.edges - 1] = demand->type[2 * j - 1];
            result.matched |= 1u << (demand->type[2 * j] ? j - 1 : previous);
        }
        result.string.type[2 * result.edges] = demand->type[2 * j];
        result.place[j] = result.edges++;
        previous = j;
    }
    result.string.matched = (uint8_t)(result.edges - 1);
    return result;
}

/* Puts the reply into the graph, as the rule for the shortened string, which this reading spells. */
static void add_rule(Lemmas *l, int reading, const Shortened *shortened, const Reply *reply) {
    int results[MAX_EDGES];
    for (int i = 0; i < reply->count; i++) {
        const Path *path = &reply->paths[i];
        results[i] = lemma_of(path->reading);
        Placement placement = {.backwards = is_backwards(path->reading) != is_backwards(reading)};
        for (Group left = path->group; left; left = without_lowest(left)) {
            int place = shortened->place[lowest_of(left)];
            placement.group |= 1u << (is_backwards(reading) ? shortened->edges - 1 - place : place);
        }
        PUSH(l->placements, placement);
    }
    int lemma = lemma_of(reading);
    l->graph.strings.at[lemma].chosen = graph_add_rule(&l->graph, lemma, results, reply->count);
}

/* Learns from a reply to a string with so many matched edges. Returns which of them make the lemma. */
Path lemmas_learn(Lemmas *l, int matched, const Reply *reply) {
    Demand demand = demand_of(l, matched, reply);
    Shortened shortened = shorten(l, &demand, matched);
    int reading = lemmas_name(l, shortened.string);
    int lemma = lemma_of(reading);
    int worth = reply_gives(l, reply);
    if (worth > worth_of(l, lemma)) {
        add_rule(l, reading, &shortened, reply);
        graph_raise(&l->graph, lemma, worth);
    }
    l->about.at[lemma].used_round = l->round;
    index_add_lemma(&l->index, &l->set.strings.at[lemma], lemma, worth_of(l, lemma));
    return (Path){shortened.matched, reading};
}

/* Learns the best rule for a string, unless a lemma already says as much. */
void lemmas_study(Lemmas *l, Workspace *w, const String *string) {
    Reply reply;
    Group edges = value_augmented(w, &l->index, string, l->allowed);
    best_reply(w, edges, &reply);
    int worth = reply_gives(l, &reply);
    if (worth > 0 && !is_covered(w, &l->index, string, l->stands_for, worth))
        lemmas_learn(l, string->matched, &reply);
}
