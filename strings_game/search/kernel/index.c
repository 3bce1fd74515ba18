#include "index.h"

static int row_count(const Index *index) { return index->longest * (index->k + 2); }

void index_empty(Index *index) {
    index->listings.size = 0;
    index->best_in_word.size = 0;
    if (index->words) memset(index->rows.at, 0, index->rows.size * sizeof(uint64_t));
}

bool index_reserve(Budget *budget, Index *index) {
    if (!RESERVE(budget, index->listings, 2) || !RESERVE(budget, index->best_in_word, 1)) return false;
    if (index->listings.size + 2 <= 64 * index->words) return true;

    int old = index->words;
    int words = old + old / 2 + 1;
    if (!RESERVE(budget, index->rows, (int64_t)row_count(index) * (words - old))) return false;
    /* The last row moves first, so none overwrites another. */
    for (int row = row_count(index) - 1; row >= 0; row--) {
        uint64_t *moved = index->rows.at + (size_t)row * words;
        memmove(moved, index->rows.at + (size_t)row * old, old * sizeof(uint64_t));
        memset(moved + old, 0, (words - old) * sizeof(uint64_t));
    }
    index->words = words;
    index->rows.size = row_count(index) * words;
    return true;
}

/* Negative if a comes first: the better one, then the shorter, then the lower. 0 if they say the same. */
static int compare(const Listing *a, const Listing *b) {
    if (a->worth != b->worth) return b->worth - a->worth;
    if (a->string.matched != b->string.matched) return a->string.matched - b->string.matched;
    for (int j = 0; j < a->string.matched; j++) {
        int by_type = a->string.type[2 * j + 1] - b->string.type[2 * j + 1];
        int by_link = a->string.type[2 * j] - b->string.type[2 * j];
        if (by_type || by_link) return by_type ? by_type : by_link;
    }
    return 0;
}

/* The place of the first listing that does not come before this one. */
static int place_for(const Index *index, const Listing *listing) {
    int low = 0;
    int high = index->listings.size;
    while (low < high) {
        int middle = (low + high) / 2;
        if (compare(&index->listings.at[middle], listing) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* Moves the bits from `place` on up by one, and puts `bit` in the gap. */
static inline void insert_bit(uint64_t *row, int words, int place, bool bit) {
    int word = place / 64;
    for (int i = words - 1; i > word; i--)
        row[i] = (row[i] << 1) | (row[i - 1] >> 63);
    uint64_t gap = 1ull << (place % 64);
    uint64_t below = row[word] & (gap - 1);
    row[word] = below | (bit ? gap : 0) | ((row[word] - below) << 1);
}

void index_add(Index *index, const Listing *listing) {
    int place = place_for(index, listing);
    int behind = index->listings.size - place;
    Listing *gap = &index->listings.at[place];
    if (behind && compare(gap, listing) == 0) return;
    memmove(gap + 1, gap, behind * sizeof *gap);
    *gap = *listing;
    index->listings.size++;

    int words = (index->listings.size + 63) / 64;
    index->best_in_word.size = words;
    for (int word = place / 64; word < words; word++)
        index->best_in_word.at[word] = index->listings.at[64 * word].worth;

    const String *string = &listing->string;
    for (int j = 0; j < index->longest; j++) {
        for (int type = 0; type <= index->k; type++) {
            bool is_low_enough = j < string->matched && string->type[2 * j + type % 2] <= type;
            insert_bit(at_most(index, j, type), words, place, is_low_enough);
        }
        insert_bit(ending_by(index, j), words, place, string->matched <= j + 1);
    }
}

void index_add_lemma(Index *index, const String *string, int lemma, int worth) {
    /* Retiring a group is worth 0, so such lemmas say nothing. */
    if (worth <= 0 || string->matched == 0) return;
    index_add(index, &(Listing){*string, worth, 2 * lemma});
    index_add(index, &(Listing){reversed(string), worth, 2 * lemma + 1});
}

void index_free(Index *index) {
    free(index->listings.at);
    free(index->rows.at);
    free(index->best_in_word.at);
}
