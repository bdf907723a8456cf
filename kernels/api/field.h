/* An array on the device with the same number of values for every element. */
#pragma once

#include "kernels/api/portable.h"

typedef struct {
    void *data; /* [pack][variables][stride][lanes] */
    int variables;
    int points;   /* of one variable in one element */
    int stride;   /* at least `points` */
    bool is_wide; /* doubles whatever the precision, which kernels read as `wide` */
} Field;

/* Where one value lies in field->data, in scalars. `position` is the element's pack * lanes + lane. */
SHARED_FUNCTION size_t field_offset(const Field *field, int lanes, int position, int variable, int point) {
    const size_t row = (size_t)(position / lanes) * field->variables + variable;
    return (row * field->stride + point) * lanes + position % lanes;
}

/* The arguments of a kernel that needs none. */
typedef struct {
    int unused; /* C has no empty struct */
} NoArgs;
