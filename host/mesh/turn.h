/* Renumbering an element's directions, which leaves its shape as it is. */
#pragma once

#include "host/mesh/draft.h"

/* The new direction d is the old direction source[d], backwards if reversed[d]. */
typedef struct {
    int source[3];
    bool reversed[3];
} Turn;

/* Reorders the element's nodes, vertices and side labels. Call it before the faces are matched. */
void reorient_element(Draft *draft, LocalIndex element, const Turn *turn);

/* Gives each element the one of its 24 rotations whose directions best follow x, y and z. */
void turn_towards_axes(Draft *draft);
