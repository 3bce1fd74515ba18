#include "walks.h"

/* In units of 1/1024 of a blocked string's worth: the most that a walk draws as its heat and as its bonus. */
enum { MAX_HEAT = 140, MAX_BONUS = 6 };

typedef struct {
    uint64_t state; /* of its random numbers */
    int64_t heat;   /* the scale of the noise on its choices */
    int64_t bonus;  /* for each edge that it keeps, since one that no lemma has a use for may yet find one */
} Walker;

/* The next 32 random bits, by SplitMix64. */
static inline uint32_t draw(Walker *walker) {
    walker->state += 0x9E3779B97F4A7C15;
    uint64_t mixed = walker->state;
    mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
    mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
    return (uint32_t)(mixed >> 32);
}

/* A group whose worth can still rise and that goes well with the other edges, or 0. */
static Group choose(const Walks *walks, const Lemmas *l, const Workspace *w, Group edges, Walker *walker) {
    int64_t q = l->graph.q;
    int64_t most_luck = (walker->heat * walks->noise[QUANTILES - 1]) >> 8;
    int64_t best = -256 * q;
    Group choice = 0;
    for (Group group = edges; group; group--) {
        int64_t score = w->worth[group] + w->worth[edges ^ group] + walker->bonus * size_of(group);
        if (score + most_luck <= best) continue;
        score += (walker->heat * walks->noise[draw(walker) % QUANTILES]) >> 8;
        if (score > best && l->allowed[group] && w->worth[group] < q) {
            best = score;
            choice = group;
        }
    }
    return choice;
}

void walks_make(Walks *walks, const Lemmas *l, Workspace *w, int number, uint64_t seed) {
    Walker walker = {.state = seed};
    String string = l->set.strings.at[walks->roots.at[draw(&walker) % walks->roots.size]];
    walker.heat = (l->graph.q * MAX_HEAT * (draw(&walker) % 1024)) >> 20;
    walker.bonus = (l->graph.q * MAX_BONUS * (draw(&walker) % 1024)) >> 20;
    int known = 0;
    for (int step = 0; step < walks->steps; step++) {
        walks->length[number] = step + 1;
        Visit *visit = &walks->trail[number][step];
        visit->matched = string.matched;
        visit->known = known;

        Group edges = value_augmented(w, &l->index, &string, l->allowed);
        bool is_worth_one = best_reply(w, edges, &visit->best) - l->graph.p >= l->graph.q;
        visit->followed = is_worth_one ? 0 : choose(walks, l, w, edges, &walker);
        if (!visit->followed) return;

        best_reply(w, edges ^ visit->followed, &visit->beside);
        known = w->worth[visit->followed];
        string = string_of(w->augmented, visit->followed);
    }
}

/* The members of a group whose ranks in it are in `ranks`. */
static Group members_by_rank(Group group, Group ranks) {
    Group chosen = 0;
    int rank = 0;
    for (Group left = group; left; left = without_lowest(left)) {
        if (has_edge(ranks, rank)) chosen |= 1u << lowest_of(left);
        rank++;
    }
    return chosen;
}

/* Learns each rule on the trail that gives its string more than was known. */
static bool learn_from_trail(Lemmas *l, Visit *trail, int length) {
    Path learnt = {0, 0}; /* from the string after this one, if anything */
    for (int step = length - 1; step >= 0; step--) {
        Visit *visit = &trail[step];
        const Reply *reply = &visit->best;
        for (int i = 0; i < reply->count; i++)
            l->about.at[lemma_of(reply->paths[i].reading)].used_round = l->round;

        if (learnt.group) {
            add_path(&visit->beside, members_by_rank(visit->followed, learnt.group), learnt.reading);
            if (reply_gives(l, &visit->beside) > reply_gives(l, reply)) reply = &visit->beside;
        }
        learnt.group = 0;
        if (reply_gives(l, reply) > visit->known) {
            if (!lemmas_reserve(l)) return false;
            learnt = lemmas_learn(l, visit->matched, reply);
        }
    }
    return true;
}

bool walks_learn(Walks *walks, Lemmas *l) {
    for (int number = 0; number < WALKS; number++) {
        if (!learn_from_trail(l, walks->trail[number], walks->length[number])) return false;
    }
    return true;
}

/* Walks start from the lemmas of the best strategy so far, which are in the graph's steps, and from the
   short ones. A lemma that only serves a string already worth 1 is left out. */
bool walks_choose_roots(Walks *walks, Lemmas *l) {
    Graph *g = &l->graph;
    need_only_the_start(g);
    for (int i = g->steps.size - 1; i >= 0; i--) {
        const Rule *rule = &g->rules.at[g->steps.at[i].rule];
        const Vertex *head = &g->strings.at[rule->head];
        if (g->steps.at[i].kind != PLAY || (head->needed && head->worth != g->q))
            mark_results_needed(g, rule);
    }

    walks->roots.size = 0;
    if (!RESERVE(&l->budget, walks->roots, g->strings.size)) return false;
    for (int s = 0; s < g->strings.size; s++) {
        bool is_short = l->about.at[s].listed && l->set.strings.at[s].matched <= SHORT;
        if ((g->strings.at[s].needed || is_short) && g->strings.at[s].worth < g->q) PUSH(walks->roots, s);
    }
    return true;
}
