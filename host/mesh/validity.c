#include "host/mesh/validity.h"

#include <inttypes.h>

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/base/text/text_buffer.h"
#include "host/mesh/geometry/jacobian.h"
#include "host/mesh/turn.h"

/* Within these, volumes stay in the range of an ExactSum. */
#define LARGEST_COORDINATE 1e15
#define SHORTEST_EDGE 1e-15

enum { NAMED_ELEMENTS = 10 };

static DsemStatus check_element(const Draft *draft, JacobianGrid *grid, LocalIndex element,
                                bool *left_handed) {
    const double *nodes = mesh_element_nodes(&draft->mesh, element);
    for (int i = 0; i < 3 * hexahedron_node_count(grid->order); i++)
        if (!(fabs(nodes[i]) <= LARGEST_COORDINATE))
            return draft_reject_element(draft, element, "has a coordinate of %g; the limit is %g.", nodes[i],
                                        LARGEST_COORDINATE);
    double corners[CORNERS][3];
    mesh_element_corners(&draft->mesh, element, corners);
    const Bounds bounds = bounds_of(CORNERS, *corners);
    const double size = bounds_diagonal(&bounds);
    const double edge = shortest_edge(CORNERS, *corners);
    if (edge < SHORTEST_EDGE || edge < 1e-12 * size)
        return draft_reject_element(draft, element,
                                    "is collapsed: two of its corners coincide. Every element needs eight "
                                    "distinct corners; mesh an axis with a core block or a hole.");
    const JacobianRange range = jacobian_range(grid, nodes);
    *left_handed = range.volume < 0;
    const double least = *left_handed ? -range.most : range.least;
    const double most = *left_handed ? -range.least : range.most;
    if (most <= 1e-12 * edge * edge * size)
        return draft_reject_element(draft, element, "is flat: it has no volume. Remesh there.");
    /* Zero on an edge is allowed: a straight angle has that, and no point of the scheme lies there. */
    if (least < -1e-9 * most)
        return draft_reject_element(draft, element,
                                    "is tangled: its Jacobian runs from %.3g to %.3g. Refine or untangle the "
                                    "mesh there (in Gmsh: Mesh.HighOrderOptimize = 2).",
                                    least, most);
    return DSEM_OK;
}

/* Collective. The lowest tag of any rank above `floor`, or INT64_MAX. */
static GlobalIndex next_invalid_tag(const Draft *draft, const Records *invalid, GlobalIndex floor,
                                    LocalIndex *holder) {
    GlobalIndex own = INT64_MAX;
    for (size_t i = 0; i < invalid->count; i++) {
        const LocalIndex element = *(LocalIndex *)records_at(invalid, i);
        if (draft->elements[element].tag > floor && draft->elements[element].tag < own) {
            own = draft->elements[element].tag;
            *holder = element;
        }
    }
    const GlobalIndex lowest = -largest_over_ranks(draft->mesh.comm, -own);
    *holder = own == lowest && own < INT64_MAX ? *holder : NO_ELEMENT;
    return lowest;
}

/* Describes the invalid element with the lowest tag, and lists the next few. */
static DsemStatus report(const Draft *draft, JacobianGrid *grid, const Records *invalid) {
    const GlobalIndex total = total_over_ranks(draft->mesh.comm, (GlobalIndex)invalid->count);
    if (!total)
        return DSEM_OK;
    LocalIndex holder = NO_ELEMENT;
    bool left_handed = false;
    GlobalIndex tag = next_invalid_tag(draft, invalid, INT64_MIN, &holder);
    (void)failure_agree(draft->mesh.comm,
                        holder == NO_ELEMENT ? DSEM_OK : check_element(draft, grid, holder, &left_handed));
    TextBuffer list = {0};
    text_append(&list, "%" PRId64, tag);
    for (int named = 1; (tag = next_invalid_tag(draft, invalid, tag, &holder)) < INT64_MAX; named++) {
        text_append(&list, named < NAMED_ELEMENTS ? ", %" PRId64 : " and more", tag);
        if (named == NAMED_ELEMENTS)
            break;
    }
    if (total > 1)
        failure_record("%s In all, %" PRId64 " elements are invalid: %s.", failure_message(), total,
                       list.text);
    free(list.text);
    return DSEM_BAD_INPUT;
}

DsemStatus check_and_orient_elements(Draft *draft) {
    static const Turn mirror = {.source = {1, 0, 2}};
    SCOPED_JACOBIAN_GRID grid = jacobian_grid_to_edges(draft->mesh.geometry_order);
    SCOPED_RECORDS invalid = RECORDS_OF(LocalIndex);
    GlobalIndex mended = 0;
    for (LocalIndex element = 0; element < draft->mesh.count; element++) {
        bool left_handed = false;
        if (check_element(draft, &grid, element, &left_handed) != DSEM_OK) {
            records_append(&invalid, &element, 1);
        } else if (left_handed) {
            reorient_element(draft, element, &mirror);
            mended++;
        }
    }
    draft->mesh.left_handed_count = total_over_ranks(draft->mesh.comm, mended);
    return report(draft, &grid, &invalid);
}

DsemStatus validity_check_moved(const Draft *draft, const bool *moved) {
    SCOPED_JACOBIAN_GRID grid = jacobian_grid_to_edges(draft->mesh.geometry_order);
    SCOPED_RECORDS invalid = RECORDS_OF(LocalIndex);
    for (LocalIndex element = 0; element < draft->mesh.count; element++) {
        bool left_handed = false;
        if (moved[element] && check_element(draft, &grid, element, &left_handed) != DSEM_OK)
            records_append(&invalid, &element, 1);
    }
    return report(draft, &grid, &invalid);
}
