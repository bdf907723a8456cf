#include "host/base/text/nearest_name.h"

#include <limits.h>
#include <string.h>

#include "host/base/memory.h"
#include "host/base/text/text_buffer.h"

enum { COMPARED_LENGTH = 64, LISTED_NAMES = 60 };
enum { MISTAKE = 8, ABBREVIATED = 1 }; /* costs of a letter */

static int folded(char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

static int smaller(int first, int second) {
    return first < second ? first : second;
}

bool same_name(const char *first, const char *second) {
    for (; *first && folded(*first) == folded(*second); first++)
        second++;
    return !*first && !*second;
}

int name_index(const char *word, const char *const *names) {
    for (int i = 0; names[i]; i++)
        if (same_name(word, names[i]))
            return i;
    return -1;
}

/* Edit distance with swaps. Letters missing from the end are cheap, since people abbreviate. */
static int distance(const char *word, const char *name) {
    const int rows = (int)strnlen(word, COMPARED_LENGTH);
    const int columns = (int)strnlen(name, COMPARED_LENGTH);
    int cost[COMPARED_LENGTH + 1][COMPARED_LENGTH + 1] = {{0}};
    for (int j = 0; j <= columns; j++)
        cost[0][j] = j * MISTAKE;
    for (int i = 1; i <= rows; i++) {
        cost[i][0] = i * MISTAKE;
        const int typed = folded(word[i - 1]);
        for (int j = 1; j <= columns; j++) {
            const int meant = folded(name[j - 1]);
            int best = cost[i - 1][j - 1] + (typed == meant ? 0 : MISTAKE);
            best = smaller(best, smaller(cost[i - 1][j], cost[i][j - 1]) + MISTAKE);
            if (i > 1 && j > 1 && typed == folded(name[j - 2]) && meant == folded(word[i - 2]))
                best = smaller(best, cost[i - 2][j - 2] + MISTAKE);
            cost[i][j] = best;
        }
    }
    const int shared = smaller(rows, columns);
    const bool is_prefix = shared > 1 && cost[shared][shared] == 0;
    return is_prefix ? abs(columns - rows) * ABBREVIATED : cost[rows][columns];
}

const char *nearest_name(const char *word, const char *const *names) {
    const char *nearest = NULL;
    int least = INT_MAX;
    for (int i = 0; names[i]; i++) {
        const int mistakes = distance(word, names[i]);
        if (mistakes < least) {
            least = mistakes;
            nearest = names[i];
        }
    }
    return nearest;
}

const char *similar_name(const char *word, const char *const *names) {
    const char *nearest = nearest_name(word, names);
    if (!nearest)
        return NULL;
    const size_t longer = strlen(word) > strlen(nearest) ? strlen(word) : strlen(nearest);
    return 3 * (size_t)distance(word, nearest) <= 2 * longer * MISTAKE ? nearest : NULL;
}

char *name_advice(const char *word, const char *const *names) {
    if (!names[0])
        return text_format("There are none to choose from.");
    if (!names[1])
        return text_format("The only choice is `%s`.", names[0]);
    TextBuffer advice = {0};
    const char *similar = similar_name(word, names);
    if (similar)
        text_append(&advice, "The nearest is `%s`; the choices are ", similar);
    else
        text_append(&advice, "The choices are ");
    int listed = 0;
    for (; names[listed] && listed < LISTED_NAMES; listed++)
        text_append(&advice, "%s%s", listed ? ", " : "", names[listed]);
    text_append(&advice, "%s", names[listed] ? " and more." : ".");
    return advice.text;
}
