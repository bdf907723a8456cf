#include "host/models/wall/search.h"

#include <math.h>
#include <string.h>

#include "host/base/all_to_all.h"
#include "host/mesh/geometry/inverse_map.h"
#include "host/mesh/partition/halo.h"

enum { MOST_HOPS = 1000 };

/* In reference coordinates. A point on a face stays with the element that reached it first. */
static const double rounding_gap = 1e-9;

/* Points travel relative to the centre of the face that they cross, which carries them over a period. */
static void add_side_centre(const Mesh *mesh, LocalIndex element, int side, double sign, double point[3]) {
    double reference[3] = {0.5, 0.5, 0.5};
    double centre[3];
    reference[side / 2] = side % 2;
    geometry_position(mesh, element, reference, centre);
    for (int axis = 0; axis < 3; axis++)
        point[axis] += sign * centre[axis];
}

/* Of the sides with a neighbour, the one that the point lies furthest beyond; or -1. */
static int way_out(const FaceLink *faces, const NearestPoint *approach, int entry) {
    int way = -1;
    double furthest = rounding_gap;
    for (int d = 0; d < 3; d++) {
        const int side = 2 * d + (approach->beyond[d] > 0);
        if (side != entry && faces[side].boundary == MESH_INTERIOR && fabs(approach->beyond[d]) > furthest) {
            furthest = fabs(approach->beyond[d]);
            way = side;
        }
    }
    return way;
}

/* False if the search has left this rank. */
static bool walk(const Mesh *mesh, Search *search) {
    while (element_is_local(mesh, search->element)) {
        const LocalIndex element = (LocalIndex)(search->element - mesh->first);
        const FaceLink *faces = mesh->faces + (size_t)SIDES * element;
        if (search->entry >= 0)
            add_side_centre(mesh, element, search->entry, 1, search->point);
        search->reference[0] = search->reference[1] = search->reference[2] = 0.5;
        const NearestPoint approach = geometry_nearest_point(mesh, element, search->point, search->reference);
        const int way = way_out(faces, &approach, search->entry);
        if (way < 0 || search->hops == MOST_HOPS) {
            memcpy(search->miss, approach.miss, sizeof search->miss);
            return true;
        }
        add_side_centre(mesh, element, way, -1, search->point);
        search->element = faces[way].element;
        search->entry = faces[way].side;
        search->hops++;
    }
    return false;
}

Records search_points(const Mesh *mesh, const Records *searches) {
    Records ended = RECORDS_OF(Search);
    SCOPED_RECORDS walking = RECORDS_OF(Search);
    records_append(&walking, searches->data, searches->count);
    while (total_over_ranks(mesh->comm, (GlobalIndex)walking.count) > 0) {
        AllToAll outgoing = all_to_all_create(mesh->comm, sizeof(Search));
        for (size_t i = 0; i < walking.count; i++) {
            Search *search = records_at(&walking, i);
            Search *next = walk(mesh, search)
                               ? records_add(&ended)
                               : all_to_all_add(&outgoing, share_owner(mesh->global_count, outgoing.ranks,
                                                                       search->element));
            *next = *search;
        }
        records_clear(&walking);
        walking = all_to_all_exchange(&outgoing);
    }
    return ended;
}
