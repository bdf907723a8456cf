#include "host/mesh/hopr/hopr.h"

#include <inttypes.h>
#include <string.h>

#include "host/base/memory.h"
#include "host/mesh/hopr/table.h"

/* The columns of ElemInfo, SideInfo and BCType. */
enum { ELEMENT_TYPE, ELEMENT_ZONE, SIDE_START, SIDE_END, NODE_START, NODE_END, ELEMENT_COLUMNS };
enum { SIDE_CONDITION = 4, SIDE_COLUMNS };
enum { CONDITION_TYPE, CONDITION_PERIOD = 3, CONDITION_COLUMNS };
enum { TYPE_INNER = 0, TYPE_PERIODIC = 1, TYPE_INNER_ANALYSIS = 100 };

typedef struct {
    HoprFile file;
    int64_t order;
    HoprTable elements, sides, nodes, node_numbers, conditions, names;
    SideLabel *labels; /* for each condition, from 1 */
} Hopr;

static DsemStatus read_header(const char *path, Hopr *hopr) {
    const HoprFile *file = &hopr->file;
    TRY(hopr_open(path, &hopr->file));
    TRY(hopr_attribute(file, "Ngeo", &hopr->order));
    TRY(hopr_attribute(file, "nElems", &hopr->elements.rows));
    TRY(hopr_attribute(file, "nSides", &hopr->sides.rows));
    TRY(hopr_attribute(file, "nNodes", &hopr->nodes.rows));
    TRY(hopr_attribute(file, "nBCs", &hopr->conditions.rows));
    hopr->node_numbers.rows = hopr->nodes.rows;
    hopr->names.rows = hopr->conditions.rows;
    if (hopr->order < 1 || hopr->order > MESH_MAX_ORDER || hopr->elements.rows < 1 ||
        hopr->conditions.rows < 0 || hopr->conditions.rows > MESH_MAX_BOUNDARIES)
        return FAIL(DSEM_BAD_INPUT,
                    "%s has Ngeo = %" PRId64 ", nElems = %" PRId64 " and nBCs = %" PRId64
                    ". It needs an Ngeo from 1 to %d, an element at least, and at most %d boundaries.",
                    path, hopr->order, hopr->elements.rows, hopr->conditions.rows, MESH_MAX_ORDER,
                    MESH_MAX_BOUNDARIES);
    const HoprTable *const tables[] = {&hopr->elements, &hopr->sides, &hopr->nodes, &hopr->conditions,
                                       &hopr->names};
    for (int i = 0; i < COUNT_OF(tables); i++)
        TRY(hopr_check_table(file, tables[i]));
    return hopr_has_table(file, hopr->node_numbers.name) ? hopr_check_table(file, &hopr->node_numbers)
                                                         : DSEM_OK;
}

/* The periodic conditions with index +i and -i become the surfaces 2 i and 2 i + 1 of one link. */
static int32_t link_surface(Draft *draft, int64_t period) {
    const int32_t from = 2 * (int32_t)llabs(period);
    bool known = false;
    for (size_t l = 0; l < draft->links.count; l++)
        known |= ((const SurfaceLink *)records_at(&draft->links, l))->from == from;
    if (!known)
        *(SurfaceLink *)records_add(&draft->links) = (SurfaceLink){.from = from, .to = from + 1};
    return from + (period < 0);
}

static DsemStatus read_boundaries(Draft *draft, Hopr *hopr) {
    const int64_t count = hopr->conditions.rows;
    SCOPED int64_t *conditions = NEW(int64_t, CONDITION_COLUMNS * count);
    SCOPED char *names = NEW(char, HOPR_NAME_CAPACITY *count);
    TRY(hopr_read_rows(&hopr->file, &hopr->conditions, 0, count, conditions));
    TRY(hopr_read_rows(&hopr->file, &hopr->names, 0, count, names));
    hopr->labels = NEW(SideLabel, count + 1);
    hopr->labels[0].boundary = NO_BOUNDARY;
    for (int64_t i = 0; i < count; i++) {
        char *name = names + HOPR_NAME_CAPACITY * i;
        size_t length = strnlen(name, HOPR_NAME_CAPACITY - 1);
        while (length && name[length - 1] == ' ')
            length--;
        name[length] = '\0';
        const int64_t type = conditions[CONDITION_COLUMNS * i + CONDITION_TYPE];
        const int64_t period = conditions[CONDITION_COLUMNS * i + CONDITION_PERIOD];
        const bool inner = type == TYPE_INNER || type == TYPE_INNER_ANALYSIS;
        hopr->labels[i + 1].boundary = inner ? NO_BOUNDARY : draft_add_boundary(draft, name, i + 1);
        if (type == TYPE_PERIODIC && period && period >= -MESH_MAX_BOUNDARIES &&
            period <= MESH_MAX_BOUNDARIES)
            hopr->labels[i + 1].surface = link_surface(draft, period);
    }
    return DSEM_OK;
}

/* A hexahedron's type ends in 8, and a side that meets smaller ones is followed by rows for those. */
static DsemStatus require_conforming_hexahedra(const Draft *draft, const int64_t *rows, LocalIndex count) {
    GlobalIndex others = 0;
    GlobalIndex with_mortars = 0;
    GlobalIndex first = INT64_MAX;
    for (LocalIndex i = count - 1; i >= 0; i--) {
        const int64_t *row = rows + (size_t)ELEMENT_COLUMNS * i;
        const bool has_mortar =
            row[SIDE_START] >= 0 && row[SIDE_END] > SIDES && row[SIDE_END] - SIDES > row[SIDE_START];
        others += row[ELEMENT_TYPE] % 10 != CORNERS;
        with_mortars += has_mortar;
        first = has_mortar ? draft->mesh.first + i + 1 : first;
    }
    others = total_over_ranks(draft->mesh.comm, others);
    with_mortars = total_over_ranks(draft->mesh.comm, with_mortars);
    first = -largest_over_ranks(draft->mesh.comm, -first);
    if (others)
        return FAIL(DSEM_BAD_INPUT,
                    "%s has %" PRId64 " elements that are not hexahedra. Mesh with hexahedra only.",
                    draft->origin, others);
    if (with_mortars)
        return FAIL(DSEM_BAD_INPUT,
                    "%s: %" PRId64 " elements have non-conforming (mortar, hanging) faces, element %" PRId64
                    " first. They are not supported: remesh so that neighbours meet face to face.",
                    draft->origin, with_mortars, first);
    return DSEM_OK;
}

static DsemStatus read_elements(Draft *draft, const Hopr *hopr, const int64_t *rows) {
    /* HOPR numbers the sides as CGNS does. */
    static const int side_of_row[SIDES] = {4, 2, 1, 3, 0, 5};
    const Mesh *mesh = &draft->mesh;
    const int64_t width = hexahedron_node_count(mesh->geometry_order);
    SCOPED int64_t *sides = NEW(int64_t, (size_t)SIDE_COLUMNS * SIDES * mesh->count);
    SCOPED int64_t *numbers = NEW(int64_t, width * mesh->count);
    const bool numbered = hopr_has_table(&hopr->file, hopr->node_numbers.name);
    TRY(hopr_read_rows(&hopr->file, &hopr->sides, SIDES * mesh->first, SIDES * mesh->count, sides));
    TRY(hopr_read_rows(&hopr->file, &hopr->nodes, width * mesh->first, width * mesh->count, mesh->nodes));
    TRY(hopr_read_rows(&hopr->file, &hopr->node_numbers, width * mesh->first, numbered * width * mesh->count,
                       numbers));
    for (int64_t i = 0; i < 3 * width * mesh->count; i++)
        mesh->nodes[i] *= draft->settings->mesh.scale;
    for (LocalIndex i = 0; i < mesh->count; i++) {
        DraftElement *element = &draft->elements[i];
        const int64_t *row = rows + (size_t)ELEMENT_COLUMNS * i;
        element->serial = mesh->first + i;
        element->tag = element->serial + 1;
        if (row[SIDE_START] != SIDES * element->serial || row[NODE_START] != width * element->serial)
            return draft_reject_element(draft, i, "has wrong offsets in ElemInfo. Write the mesh again.");
        for (int corner = 0; corner < CORNERS; corner++) {
            const int64_t node = width * i + hexahedron_corner_node(mesh->geometry_order, corner);
            element->vertices[corner] = numbered ? numbers[node] : width * mesh->first + node;
        }
        for (int side = 0; side < SIDES; side++) {
            const int64_t condition = sides[(size_t)SIDE_COLUMNS * (SIDES * i + side) + SIDE_CONDITION];
            if (condition < 0 || condition > hopr->conditions.rows)
                return draft_reject_element(draft, i,
                                            "has a boundary that BCNames lacks. Write the mesh again.");
            element->sides[side_of_row[side]] = hopr->labels[condition];
        }
    }
    return DSEM_OK;
}

static DsemStatus fill_draft(Draft *draft, Hopr *hopr) {
    Mesh *mesh = &draft->mesh;
    TRY_ALL(mesh->comm, read_header(draft->origin, hopr));
    TRY(draft_refuse_extrusion(draft));
    TRY(draft_allocate_share(draft, (double)hopr->elements.rows, (int)hopr->order));
    SCOPED int64_t *rows = NEW(int64_t, (size_t)ELEMENT_COLUMNS * mesh->count);
    TRY_ALL(mesh->comm, hopr_read_rows(&hopr->file, &hopr->elements, mesh->first, mesh->count, rows));
    TRY(require_conforming_hexahedra(draft, rows, mesh->count));
    if (hopr->nodes.rows != mesh->global_count * hexahedron_node_count(mesh->geometry_order))
        return FAIL(DSEM_BAD_INPUT, "%s: nNodes does not fit nElems and Ngeo. Write the mesh again.",
                    draft->origin);
    TRY_ALL(mesh->comm, read_boundaries(draft, hopr));
    return failure_agree(mesh->comm, read_elements(draft, hopr, rows));
}

DsemStatus hopr_read(Draft *draft) {
    Hopr hopr = {.elements = {"ElemInfo", HOPR_INTEGERS, ELEMENT_COLUMNS, 0},
                 .sides = {"SideInfo", HOPR_INTEGERS, SIDE_COLUMNS, 0},
                 .nodes = {"NodeCoords", HOPR_REALS, 3, 0},
                 .node_numbers = {"GlobalNodeIDs", HOPR_INTEGERS, 1, 0},
                 .conditions = {"BCType", HOPR_INTEGERS, CONDITION_COLUMNS, 0},
                 .names = {"BCNames", HOPR_NAMES, 1, 0}};
    const DsemStatus status = fill_draft(draft, &hopr);
    hopr_close(&hopr.file);
    free(hopr.labels);
    return status;
}
