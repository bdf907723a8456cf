/* Finds points near given elements by walking from face to face, across ranks and periodic boundaries. */
#pragma once

#include "host/base/records.h"
#include "host/mesh/mesh.h"

typedef struct {
    int rank;            /* that asked */
    int64_t index;       /* for that rank to recognise the answer by */
    GlobalIndex element; /* to start in; in the end, the one that holds the point or lies nearest */
    double point[3];     /* overwritten by the search */
    double reference[3];
    double miss[3]; /* from what was found to the point, if a boundary lay in the way */
    int entry;      /* the side last come in by, or -1; `point` is then relative to its centre */
    int hops;
} Search;

/* Collective. Takes Search records with `entry` -1, and returns those of any rank that ended in this rank's
 * elements; release them with records_clear. The results do not depend on the rank count. */
Records search_points(const Mesh *mesh, const Records *searches);
