#include "host/mesh/generate/generate.h"

#include <string.h>

#include "host/base/points.h"
#include "host/case/sections/grid.h"

typedef struct {
    const BlockSettings *settings;
    GlobalIndex first_element, first_vertex;
    int boundaries[SIDES];
    Bounds whole; /* of all blocks, before the mapping */
} Block;

static void block_point(const BlockSettings *block, const double fractions[3], double point[3]) {
    for (int d = 0; d < 3; d++) {
        double edges[4];
        for (int edge = 0; edge < 4; edge++)
            edges[edge] =
                between(block->vertices[2 * edge][d], block->vertices[2 * edge + 1][d], fractions[0]);
        point[d] = between(between(edges[0], edges[1], fractions[1]),
                           between(edges[2], edges[3], fractions[1]), fractions[2]);
    }
}

static DsemStatus map_point(const MeshSettings *mesh, double point[3]) {
    static const char *const keys[] = {"map_x", "map_y", "map_z"};
    const double variables[FORMULA_VARIABLES] = {
        [FORMULA_X] = point[0], [FORMULA_Y] = point[1], [FORMULA_Z] = point[2]};
    for (int d = 0; d < 3; d++) {
        point[d] = mesh->map[d] ? formula_value(mesh->map[d], variables) : point[d];
        if (mesh->map[d] && !isfinite(point[d]))
            return key_reject(&mesh->header, keys[d], "is not a finite number at " POINT_FORMAT ".",
                              POINT_VALUES(variables + FORMULA_X));
    }
    return DSEM_OK;
}

static DsemStatus fill_nodes(Draft *draft, LocalIndex element, const BlockSettings *block,
                             const int cell[3]) {
    const int order = draft->mesh.geometry_order;
    double lines[3][MESH_MAX_ORDER + 1];
    for (int d = 0; d < 3; d++) {
        const double start = stretch_position(&block->stretch[d], block->elements[d], cell[d]);
        const double end = stretch_position(&block->stretch[d], block->elements[d], cell[d] + 1);
        for (int i = 0; i <= order; i++)
            lines[d][i] = between(start, end, (double)i / order);
    }
    double *node = mesh_element_nodes(&draft->mesh, element);
    for (int k = 0; k <= order; k++)
        for (int j = 0; j <= order; j++)
            for (int i = 0; i <= order; i++, node += 3) {
                block_point(block, (double[]){lines[0][i], lines[1][j], lines[2][k]}, node);
                TRY(map_point(&draft->settings->mesh, node));
            }
    return DSEM_OK;
}

static DsemStatus fill_element(Draft *draft, const Block *block, GlobalIndex serial) {
    const int *counts = block->settings->elements;
    const GlobalIndex index = serial - block->first_element;
    const int cell[3] = {(int)(index % counts[0]), (int)(index / counts[0] % counts[1]),
                         (int)(index / counts[0] / counts[1])};
    const LocalIndex local = (LocalIndex)(serial - draft->mesh.first);
    DraftElement *element = &draft->elements[local];
    element->serial = serial;
    element->tag = serial + 1;

    /* The curve sees the block unstretched and unmapped, so that each rank's part has few faces. */
    double plain[CORNERS][3];
    for (int corner = 0; corner < CORNERS; corner++) {
        double fractions[3];
        GlobalIndex vertex = 0;
        for (int d = 2; d >= 0; d--) {
            const int line = cell[d] + (corner >> d & 1);
            fractions[d] = (double)line / counts[d];
            vertex = vertex * (counts[d] + INT64_C(1)) + line;
        }
        element->vertices[corner] = block->first_vertex + vertex;
        block_point(block->settings, fractions, plain[corner]);
    }
    draft_place(element, *plain, block->whole.lower, block->whole.upper);
    for (int side = 0; side < SIDES; side++)
        if (cell[side / 2] == side % 2 * (counts[side / 2] - 1))
            element->sides[side].boundary = block->boundaries[side];
    return fill_nodes(draft, local, block->settings, cell);
}

static int boundary_called(Draft *draft, const char *name) {
    for (int b = 0; b < draft->mesh.boundary_count; b++)
        if (!strcmp(draft->mesh.boundaries[b].name, name))
            return b;
    return draft_add_boundary(draft, name, 0);
}

static DsemStatus fill_blocks(Draft *draft, const BlockSettings *blocks, int count) {
    static const char *const side_names[SIDES] = {"xmin", "xmax", "ymin", "ymax", "zmin", "zmax"};
    const Mesh *mesh = &draft->mesh;
    Block block = {.whole = BOUNDS_EMPTY};
    for (int b = 0; b < count; b++)
        bounds_include(&block.whole, CORNERS, *blocks[b].vertices);
    GlobalIndex serial = mesh->first;
    for (block.settings = blocks; block.settings < blocks + count; block.settings++) {
        for (int side = 0; side < SIDES; side++) {
            const char *name = block.settings->sides[side];
            block.boundaries[side] = boundary_called(draft, name ? name : side_names[side]);
        }
        const int *counts = block.settings->elements;
        const GlobalIndex size = (GlobalIndex)counts[0] * counts[1] * counts[2];
        for (; serial < block.first_element + size && serial < mesh->first + mesh->count; serial++)
            TRY(fill_element(draft, &block, serial));
        block.first_element += size;
        block.first_vertex += CORNERS * size;
    }
    return DSEM_OK;
}

DsemStatus generate_elements(Draft *draft) {
    const MeshSettings *settings = &draft->settings->mesh;
    BlockSettings box = {0};
    memcpy(box.elements, settings->elements, sizeof box.elements);
    memcpy(box.stretch, settings->stretch, sizeof box.stretch);
    block_set_box(&box, settings->lower, settings->upper);
    const BlockSettings *blocks = draft->settings->block_count ? draft->settings->blocks : &box;
    const int count = draft->settings->block_count ? draft->settings->block_count : 1;

    double total = 0;
    for (int b = 0; b < count; b++)
        total += (double)blocks[b].elements[0] * blocks[b].elements[1] * blocks[b].elements[2];
    if (total == 0)
        return FAIL(DSEM_BAD_INPUT, "%s: the case has no mesh. Add [mesh] with `elements` or a `file`.",
                    draft->origin);
    TRY(draft_allocate_share(draft, total, mesh_is_mapped(settings) ? settings->geometry_order : 1));
    return failure_agree(draft->mesh.comm, fill_blocks(draft, blocks, count));
}
