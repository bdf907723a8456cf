#include "host/case/sections/grid.h"

#include <math.h>

const char *const stretch_names[] = {"uniform", "tanh", "cosine", "geometric", "widths", NULL};

static double sum_of_first(const double *values, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += values[i];
    return sum;
}

double stretch_position(const Variant *stretch, int count, int index) {
    if (index == 0 || index == count)
        return index != 0;
    const double *numbers = stretch->numbers.values;
    const double from_centre = (2.0 * index - count) / (2.0 * count);
    switch ((Stretch)stretch->choice) {
    case STRETCH_TANH:
        return (1 + tanh(numbers[0] * from_centre) / tanh(numbers[0] / 2)) / 2;
    case STRETCH_COSINE:
        return (1 + sin(M_PI * from_centre)) / 2;
    case STRETCH_GEOMETRIC:
        if (numbers[0] == 1)
            break;
        return expm1(index * log(numbers[0])) / expm1(count * log(numbers[0]));
    case STRETCH_WIDTHS:
        return sum_of_first(numbers, index) / sum_of_first(numbers, count);
    case STRETCH_UNIFORM:
        break;
    }
    return (double)index / count;
}

static DsemStatus check_one_stretch(const SectionHeader *section, const char *key, const Variant *stretch,
                                    int count) {
    static const char *const forms[] = {
        [STRETCH_UNIFORM] = "`uniform` takes no number",
        [STRETCH_TANH] = "`tanh` takes one number, as in `tanh 4`",
        [STRETCH_COSINE] = "`cosine` takes no number",
        [STRETCH_GEOMETRIC] = "`geometric` takes one number, each width over the last, as in `geometric 1.2`",
        [STRETCH_WIDTHS] = "`widths` takes one number for each element in that direction"};
    const int numbers[] = {[STRETCH_TANH] = 1, [STRETCH_GEOMETRIC] = 1, [STRETCH_WIDTHS] = count};
    if (stretch->numbers.count != numbers[stretch->choice])
        return key_reject(section, key, "%s; here there are %d.", forms[stretch->choice],
                          stretch->numbers.count);
    const double thinnest = 1e-12;
    if (!(stretch_position(stretch, count, 1) > thinnest &&
          1 - stretch_position(stretch, count, count - 1) > thinnest))
        return key_reject(section, key, "leaves the thinnest of %d elements no width. Stretch less.", count);
    return DSEM_OK;
}

DsemStatus stretch_check(const SectionHeader *section, const Variant stretch[3], const int counts[3]) {
    static const char *const keys[] = {"stretch_x", "stretch_y", "stretch_z"};
    for (int d = 0; d < 3; d++)
        TRY(check_one_stretch(section, keys[d], &stretch[d], counts[d]));
    return DSEM_OK;
}

DsemStatus extent_check(const SectionHeader *section, const double lower[3], const double upper[3]) {
    for (int d = 0; d < 3; d++)
        if (upper[d] <= lower[d])
            return key_reject(section, "upper", "must exceed `lower`, but in %c it is %.10g against %.10g.",
                              'x' + d, upper[d], lower[d]);
    return DSEM_OK;
}

DsemStatus span_check(const SectionHeader *section, const NumberList *span, double ends[2]) {
    ends[0] = span->count == 2 ? span->values[0] : 0;
    ends[1] = span->values[span->count == 2];
    if (span->count > 2 || ends[1] <= ends[0])
        return key_reject(section, "span", "takes a positive length, or the lower and then the upper z.");
    return DSEM_OK;
}

DsemStatus keys_refuse(const SectionHeader *section, const char *const *keys, const char *reason) {
    for (; *keys; keys++)
        if (key_given(section, *keys))
            return key_reject(section, *keys, "%s. Remove it.", reason);
    return DSEM_OK;
}
