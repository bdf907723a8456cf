/* Sums and maxima held as integers, so that they do not depend on the order of their terms: any rank count,
 * and any scheduling of GPU blocks, gives the same bits. */
#pragma once

#include <math.h>
#include <string.h>

#include "kernels/api/portable.h"

/* Limb i counts units of 2^(32 i - 160), with room for 2^31 terms. */
enum { EXACT_LIMBS = 11, EXACT_LIMB_BITS = 32, EXACT_LOWEST_BIT = -160, EXACT_TERM_LIMBS = 3 };

typedef struct {
    int64_t limbs[EXACT_LIMBS];
    int64_t overflows; /* terms that were too large, or not numbers */
} ExactSum;

enum { EXACT_SUM_WORDS = EXACT_LIMBS + 1 };

/* Splits a term into the amounts to add to three limbs, and returns the first; -1 is an overflow. */
SHARED_FUNCTION int exact_split(double term, int64_t amounts[EXACT_TERM_LIMBS]) {
    if (!(fabs(term) < 0x1p190))
        return -1;
    int exponent = 0;
    (void)frexp(term, &exponent);
    const int top = (exponent - 1 - EXACT_LOWEST_BIT) / EXACT_LIMB_BITS;
    const int first = top < EXACT_TERM_LIMBS ? 0 : top - (EXACT_TERM_LIMBS - 1);
    double rest = ldexp(term, -EXACT_LOWEST_BIT - EXACT_LIMB_BITS * (first + EXACT_TERM_LIMBS - 1));
    for (int i = EXACT_TERM_LIMBS - 1; i >= 0; i--) {
        amounts[i] = (int64_t)rest;
        rest = (rest - (double)amounts[i]) * 0x1p32;
    }
    return first;
}

/* Adds a term to a sum, which starts zeroed. It is not atomic. */
SHARED_FUNCTION void exact_add(ExactSum *sum, double term) {
    int64_t amounts[EXACT_TERM_LIMBS];
    const int first = exact_split(term, amounts);
    sum->overflows += first < 0;
    for (int i = 0; first >= 0 && i < EXACT_TERM_LIMBS; i++)
        sum->limbs[first + i] += amounts[i];
}

/* The sum as a double; NaN if any term was too large or not a number. */
SHARED_FUNCTION double exact_value(const ExactSum *sum) {
    /* Carrying leaves every limb within half of the next one's unit, so that nothing cancels below. */
    const int64_t unit = (int64_t)1 << EXACT_LIMB_BITS;
    int64_t carry = 0;
    double value = 0;
    for (int i = 0; i < EXACT_LIMBS; i++) {
        const int64_t limb = sum->limbs[i] + carry;
        carry = i == EXACT_LIMBS - 1 ? 0 : (limb + unit / 2) >> EXACT_LIMB_BITS;
        value += ldexp((double)(limb - carry * unit), EXACT_LOWEST_BIT + EXACT_LIMB_BITS * i);
    }
    return sum->overflows ? (double)NAN : value;
}

/* The bits of a number that is not negative order as the number does. A NaN beats them all. */
typedef int64_t ExactMaximum;

/* These convert the magnitude of a double to that form, and back. */
SHARED_FUNCTION ExactMaximum exact_maximum_of(double magnitude) {
    ExactMaximum bits = 0;
    memcpy(&bits, &magnitude, sizeof bits);
    return bits & INT64_MAX;
}

SHARED_FUNCTION double exact_maximum_value(ExactMaximum bits) {
    double magnitude = 0;
    memcpy(&magnitude, &bits, sizeof magnitude);
    return magnitude;
}

/* Device arrays that kernels add to. */
typedef struct {
    ExactSum *sums;
    ExactMaximum *maxima;
    int sum_count, maximum_count;
} Totals;
