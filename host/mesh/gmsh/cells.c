#include "host/mesh/gmsh/cells.h"

#include <inttypes.h>
#include <string.h>

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/case/sections/grid.h"

/* This rank's cells, in the file's order. */
typedef struct {
    GmshType type;
    Records elements;  /* GmshElement, all of one length */
    double *positions; /* [cell][type.node_count][3] */
    int places[GMSH_MAX_NODES];
    GmshExtrusion extrusion;
} Cells;

/* Gmsh goes round a face where the mesh counts in binary. */
static const int listed_corner[CORNERS] = {0, 1, 3, 2, 4, 5, 7, 6};

GlobalIndex gmsh_extruded_vertex(const Draft *draft, int64_t node, int layer) {
    return (GlobalIndex)((uint64_t)node * ((uint64_t)draft->settings->mesh.layers + 1) + (uint64_t)layer);
}

static Records share_evenly(MPI_Comm comm, Records *list, GlobalIndex total, const GmshType *type) {
    const size_t size = sizeof(GmshElement) + type->node_count * sizeof(int64_t);
    AllToAll outgoing = all_to_all_create(comm, size);
    for (const GmshElement *cell = NULL; (cell = gmsh_next_element(list, cell));)
        if (cell->serial != GMSH_REPEAT)
            memcpy(all_to_all_add(&outgoing, share_owner(total, outgoing.ranks, cell->serial)), cell, size);
    records_clear(list);
    return all_to_all_exchange(&outgoing);
}

static DsemStatus fetch_positions(const Draft *draft, const NodeDirectory *nodes, Cells *cells) {
    const size_t width = (size_t)cells->type.node_count;
    const size_t count = cells->elements.count * width;
    SCOPED int64_t *tags = NEW(int64_t, count);
    for (size_t i = 0; i < cells->elements.count; i++)
        memcpy(tags + i * width, ((GmshElement *)records_at(&cells->elements, i))->nodes,
               width * sizeof *tags);
    cells->positions = NEW(double, 3 * count);
    node_directory_look_up(nodes, count, tags, cells->positions);
    for (size_t i = 0; i < count; i++) {
        if (isnan(cells->positions[3 * i]))
            return FAIL(
                DSEM_BAD_INPUT,
                "%s: element %" PRId64 " uses node %" PRId64 ", which $Nodes lacks. Write the mesh again.",
                draft->origin, ((GmshElement *)records_at(&cells->elements, i / width))->tag, tags[i]);
        for (int d = 0; d < 3; d++)
            cells->positions[3 * i + d] *= draft->settings->mesh.scale;
    }
    return DSEM_OK;
}

static int middle_directions(int place) {
    return (place % 3 == 1) | (place / 3 % 3 == 1) << 1 | (place / 9 == 1) << 2;
}

/* The value of the serendipity polynomial in the middle of a face or of the cell, from its corners and edges.
 */
static void fill_middle(const Cells *cells, int place, double *nodes) {
    const int spanned = middle_directions(place);
    const double edge_weight = spanned == 7 ? 0.25 : 0.5;
    const double *origin = NULL;
    double sum[3] = {0};
    for (int node = 0; node < cells->type.node_count; node++) {
        const int other = cells->places[node];
        bool belongs = true;
        for (int d = 0, stride = 1; d < 3; d++, stride *= 3)
            belongs &= (spanned >> d & 1) || other / stride % 3 == place / stride % 3;
        if (!belongs)
            continue;
        origin = origin ? origin : nodes + 3 * other;
        for (int d = 0; d < 3; d++)
            sum[d] += (middle_directions(other) ? edge_weight : -0.25) * (nodes[3 * other + d] - origin[d]);
    }
    for (int d = 0; origin && d < 3; d++)
        nodes[3 * place + d] = origin[d] + sum[d];
}

static void arrange_nodes(const Cells *cells, size_t cell, double *nodes) {
    const int count = cells->type.node_count;
    for (int node = 0; node < count; node++)
        memcpy(nodes + 3 * cells->places[node], cells->positions + 3 * (cell * count + node),
               3 * sizeof(double));
    for (int node = count; cells->type.edges_only && node < (cells->type.dimension == 3 ? 27 : 9); node++)
        fill_middle(cells, cells->places[node], nodes);
}

static void keep_hexahedra(Draft *draft, const Cells *cells) {
    for (LocalIndex i = 0; i < draft->mesh.count; i++) {
        const GmshElement *cell = records_at(&cells->elements, (size_t)i);
        DraftElement *element = &draft->elements[i];
        element->tag = cell->tag;
        element->serial = cell->serial;
        for (int corner = 0; corner < CORNERS; corner++)
            element->vertices[corner] = cell->nodes[listed_corner[corner]];
        arrange_nodes(cells, (size_t)i, mesh_element_nodes(&draft->mesh, i));
    }
}

void gmsh_turn_plane(GmshExtrusion extrusion, const double drawn[3], double turned[3]) {
    for (int coordinate = 0; coordinate < 2; coordinate++)
        turned[plane_axis(extrusion.axis, coordinate)] =
            drawn[plane_axis(extrusion.drawn_normal, coordinate)];
    turned[extrusion.axis] = drawn[extrusion.drawn_normal];
}

static void extrude_nodes(const MeshSettings *settings, GmshExtrusion extrusion, int order, int layer,
                          const double *flat, double *nodes) {
    double ends[2];
    for (int end = 0; end < 2; end++)
        ends[end] =
            between(settings->span_ends[0], settings->span_ends[1],
                    stretch_position(&settings->stretch[extrusion.axis], settings->layers, layer + end));
    for (int k = 0; k <= order; k++)
        for (int point = 0; point < (order + 1) * (order + 1); point++, nodes += 3) {
            gmsh_turn_plane(extrusion, flat + 3 * point, nodes);
            nodes[extrusion.axis] = between(ends[0], ends[1], (double)k / order);
        }
}

static void extrude_quadrilaterals(Draft *draft, const Cells *cells) {
    const MeshSettings *settings = &draft->settings->mesh;
    static const char *const ends[3][2] = {{"xmin", "xmax"}, {"ymin", "ymax"}, {"zmin", "zmax"}};
    const int bottom = draft_add_boundary(draft, ends[cells->extrusion.axis][0], 0);
    const int top = draft_add_boundary(draft, ends[cells->extrusion.axis][1], 0);
    for (size_t i = 0; i < cells->elements.count; i++) {
        const GmshElement *cell = records_at(&cells->elements, i);
        double flat[3 * MAX_FACE_NODES] = {0};
        arrange_nodes(cells, i, flat);
        for (int layer = 0; layer < settings->layers; layer++) {
            const LocalIndex local = (LocalIndex)i * settings->layers + layer;
            DraftElement *element = &draft->elements[local];
            element->tag = cell->tag;
            element->serial = cell->serial * settings->layers + layer;
            for (int corner = 0; corner < CORNERS; corner++)
                element->vertices[corner] =
                    gmsh_extruded_vertex(draft, cell->nodes[listed_corner[corner % 4]], layer + corner / 4);
            element->sides[4].boundary = layer == 0 ? bottom : NO_BOUNDARY;
            element->sides[5].boundary = layer == settings->layers - 1 ? top : NO_BOUNDARY;
            extrude_nodes(settings, cells->extrusion, cells->type.order, layer, flat,
                          mesh_element_nodes(&draft->mesh, local));
        }
    }
}

static DsemStatus refuse_other_stretching(const MeshSettings *settings, int axis) {
    static const char *const keys[3] = {"stretch_x", "stretch_y", "stretch_z"};
    for (int d = 0; d < 3; d++)
        if (d != axis && settings->header.present && key_given(&settings->header, keys[d]))
            return key_reject(&settings->header, keys[d],
                              "does not apply to a mesh from a `file` that is extruded along %c. Use %s, or "
                              "set mesh.extrude.",
                              'x' + axis, keys[axis]);
    return DSEM_OK;
}

static DsemStatus find_extrusion(const Draft *draft, Cells *cells) {
    const MeshSettings *settings = &draft->settings->mesh;
    Bounds bounds = bounds_of(cells->elements.count * cells->type.node_count, cells->positions);
    bounds_merge_ranks(&bounds, draft->mesh.comm);
    for (int normal = 2; normal >= 0; normal--)
        if (bounds.upper[normal] - bounds.lower[normal] <= 1e-9 * bounds_diagonal(&bounds)) {
            cells->extrusion = (GmshExtrusion){normal, mesh_extrusion_axis(settings, normal)};
            return refuse_other_stretching(settings, cells->extrusion.axis);
        }
    return FAIL(DSEM_BAD_INPUT,
                "%s: " GMSH_MISSING_VOLUME " A mesh to extrude must lie in a plane of constant x, y or z.",
                draft->origin);
}

static DsemStatus build(Draft *draft, GmshFile *file, const NodeDirectory *nodes, Cells *cells) {
    MPI_Comm comm = draft->mesh.comm;
    const bool flat = cells->type.dimension == 2;
    const GlobalIndex total = file->census.counts[cells->type.family];
    const int layers = flat ? draft->settings->mesh.layers : 1;
    const GlobalIndex largest_share = (total + comm_size(comm) - 1) / comm_size(comm);
    TRY(draft_check_size(draft, (double)total * layers, (double)largest_share * layers, cells->type.order));
    cells->elements = share_evenly(comm, &file->lists[cells->type.dimension], total, &cells->type);
    TRY_ALL(comm, fetch_positions(draft, nodes, cells));
    TRY(flat ? find_extrusion(draft, cells) : draft_refuse_extrusion(draft));
    gmsh_node_places(&cells->type, cells->places);
    draft_allocate(draft, total * layers, (LocalIndex)cells->elements.count * layers, cells->type.order);
    (flat ? extrude_quadrilaterals : keep_hexahedra)(draft, cells);
    return DSEM_OK;
}

DsemStatus gmsh_build_cells(Draft *draft, GmshFile *file, const NodeDirectory *nodes, GmshFamily family,
                            GmshExtrusion *extrusion) {
    Cells cells = {.type = file->census.types[family]};
    const DsemStatus status = build(draft, file, nodes, &cells);
    *extrusion = cells.extrusion;
    records_clear(&cells.elements);
    free(cells.positions);
    return status;
}
