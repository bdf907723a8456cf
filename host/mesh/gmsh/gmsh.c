#include "host/mesh/gmsh/gmsh.h"

#include <inttypes.h>
#include <string.h>

#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/base/text/text_buffer.h"
#include "host/mesh/gmsh/cells.h"
#include "host/mesh/gmsh/reader.h"

/* Refuses the families from `first` up to the wanted one. */
static DsemStatus refuse_other_cells(const char *path, const GmshCensus *census, GmshFamily first,
                                     GmshFamily wanted) {
    TextBuffer others = {0};
    for (GmshFamily family = first; family < wanted; family++)
        if (census->counts[family])
            text_append(&others, "%" PRId64 " %s and ", census->counts[family], gmsh_family_plural(family));
    SCOPED char *listed = others.text;
    if (!listed)
        return DSEM_OK;
    return FAIL(
        DSEM_BAD_INPUT, "%s has %s%" PRId64 " %s, and only %s can be used. %s", path, listed,
        census->counts[wanted], gmsh_family_plural(wanted), gmsh_family_plural(wanted),
        wanted == GMSH_HEXAHEDRON
            ? "In Gmsh, Recombine every surface and use Transfinite Volume or Extrude, or split all cells "
              "into hexahedra with Mesh.SubdivisionAlgorithm = 2."
            : "In Gmsh, set Mesh.RecombineAll = 1 and Mesh.SubdivisionAlgorithm = 1. If the mesh is meant to "
              "be solid, add a Physical Volume.");
}

static DsemStatus choose_cells(const char *path, const GmshCensus *census, GmshFamily *family) {
    TRY(refuse_other_cells(path, census, GMSH_TETRAHEDRON, GMSH_HEXAHEDRON));
    *family = census->counts[GMSH_HEXAHEDRON] ? GMSH_HEXAHEDRON : GMSH_QUADRILATERAL;
    if (*family == GMSH_QUADRILATERAL && census->has_volumes)
        return FAIL(DSEM_BAD_INPUT, "%s: " GMSH_MISSING_VOLUME, path);
    if (*family == GMSH_QUADRILATERAL)
        TRY(refuse_other_cells(path, census, GMSH_TRIANGLE, GMSH_QUADRILATERAL));
    if (!census->counts[*family])
        return FAIL(DSEM_BAD_INPUT, "%s: " GMSH_MISSING_VOLUME " For a flat mesh, add a Physical Surface.",
                    path);
    if (census->mixed[*family])
        return FAIL(DSEM_BAD_INPUT,
                    "%s: the %s are of several orders. Set one Mesh.ElementOrder for them all.", path,
                    gmsh_family_plural(*family));
    if (census->types[*family].edges_only && census->types[*family].order > 2)
        return FAIL(DSEM_BAD_INPUT,
                    "%s: the %s of order %d are incomplete. Set Mesh.SecondOrderIncomplete = 0.", path,
                    gmsh_family_plural(*family), census->types[*family].order);
    return DSEM_OK;
}

/* MSH 2.2 does not say how many partitions there are. */
static DsemStatus require_whole(const char *path, const GmshCensus *census) {
    static const char remedy[] =
        "Save the mesh as one file, with Mesh.PartitionSplitMeshFiles = 0; dsem makes its own partition.";
    if (!census->first_partition || census->has_other_partitions || census->partitions == 1)
        return DSEM_OK;
    if (census->partitions > 1)
        return FAIL(DSEM_BAD_INPUT, "%s holds only partition %d of %" PRId64 ". %s", path,
                    census->first_partition, census->partitions, remedy);
    log_line("warning: %s holds only partition %d, so it may be a piece of a mesh. %s", path,
             census->first_partition, remedy);
    return DSEM_OK;
}

/* With Mesh.PartitionOldStyleMsh2 = 0, Gmsh cuts each group into one for each partition, and names the pieces
 * _part{P}_physical{N}_dim{D}. Those that list several partitions lie between them. */
static int32_t boundary_of_group(const Records *groups, int64_t number) {
    static const char start[] = "_part{";
    static const char middle[] = "}_physical{";
    const size_t place = gmsh_group_place(groups, number);
    const char *name = ((const GmshGroup *)records_at(groups, place))->name;
    if (strncmp(name, start, strlen(start)) != 0)
        return (int32_t)place;
    name += strlen(start) + strspn(name + strlen(start), "0123456789");
    const int64_t whole =
        strncmp(name, middle, strlen(middle)) ? 0 : strtoll(name + strlen(middle), NULL, 10);
    const size_t whole_place = gmsh_group_place(groups, whole);
    const bool exists =
        whole_place < groups->count && ((const GmshGroup *)records_at(groups, whole_place))->number == whole;
    return (int32_t)(exists ? whole_place : place);
}

/* Boundary b of the draft is group b of that dimension. */
static void mark_faces(Draft *draft, const GmshFile *file, int dimension) {
    const int layers = dimension == 1 ? draft->settings->mesh.layers : 1;
    for (const GmshElement *face = NULL; (face = gmsh_next_element(&file->lists[dimension], face));)
        for (int layer = 0; layer < layers; layer++) {
            FaceMark *mark = records_add(&draft->marks);
            mark->tag = face->tag;
            mark->surface = (int32_t)face->entity;
            mark->boundary =
                face->physical ? boundary_of_group(&file->groups[dimension], face->physical) : NO_BOUNDARY;
            for (int i = 0; i < FACE_CORNERS; i++)
                mark->vertices[i] = dimension == 2
                                        ? face->nodes[i]
                                        : gmsh_extruded_vertex(draft, face->nodes[i % 2], layer + i / 2);
        }
}

/* For a link with no transform: the offset between its first pair of nodes, which the last must have too. */
static void measure_link(const NodeDirectory *nodes, const GmshLink *given, SurfaceLink *link) {
    double positions[2][2][3];
    double offsets[2][3];
    node_directory_look_up(nodes, 4, *given->samples, **positions);
    for (int pair = 0; pair < 2; pair++)
        for (int d = 0; d < 3; d++)
            link->offset[d] = offsets[pair][d] = positions[pair][1][d] - positions[pair][0][d];
    link->has_offset = isfinite(point_norm(offsets[0]) + point_norm(offsets[1]));
    link->rotates = point_distance(offsets[0], offsets[1]) > 1e-3 * point_norm(offsets[0]);
}

/* Mesh.ScalingFactor scales the nodes, and not the transforms. It is the same for all links, and some pair no
 * nodes. */
static double scale_of_nodes(const GmshFile *file, const NodeDirectory *nodes) {
    for (size_t i = 0; i < file->links.count; i++) {
        const GmshLink *given = records_at(&file->links, i);
        SurfaceLink measured = given->link;
        if (!measured.has_offset || measured.rotates || point_norm(measured.offset) == 0)
            continue;
        measure_link(nodes, given, &measured);
        const double scale = point_dot(measured.offset, given->link.offset) /
                             point_dot(given->link.offset, given->link.offset);
        if (measured.has_offset && !measured.rotates && scale > 0)
            return fabs(scale - 1) < 1e-3 ? 1 : scale;
    }
    return 1;
}

static void keep_links(Draft *draft, const GmshFile *file, const NodeDirectory *nodes, int dimension,
                       GmshExtrusion extrusion) {
    const double scale = scale_of_nodes(file, nodes);
    for (size_t i = 0; i < file->links.count; i++) {
        const GmshLink *given = records_at(&file->links, i);
        if (given->dimension != dimension)
            continue;
        SurfaceLink *link = records_add(&draft->links);
        *link = given->link;
        for (int d = 0; d < 3; d++)
            link->offset[d] *= scale;
        if (!link->has_offset)
            measure_link(nodes, given, link);
        double drawn[3];
        for (int d = 0; d < 3; d++)
            drawn[d] = link->offset[d] * draft->settings->mesh.scale;
        gmsh_turn_plane(extrusion, drawn, link->offset);
    }
}

/* Why a name that the user gave in Gmsh may not be among the boundaries, or NULL. The caller frees it. */
static char *naming_note(const Draft *draft, int dimension) {
    const char *group = dimension == 2 ? "Physical Surface" : "Physical Curve";
    const Mesh *mesh = &draft->mesh;
    int has_faces = false;
    for (size_t i = 0; i < draft->marks.count; i++)
        has_faces |= ((const FaceMark *)records_at(&draft->marks, i))->boundary != NO_BOUNDARY;
    MPI_Allreduce(MPI_IN_PLACE, &has_faces, 1, MPI_INT, MPI_LOR, mesh->comm);
    int groups = 0;
    const char *name = NULL;
    for (int b = mesh->boundary_count - 1; b >= 0; b--) {
        SCOPED char *number = text_format("%" PRId64, mesh->boundaries[b].number);
        groups += mesh->boundaries[b].number != 0;
        name = mesh->boundaries[b].number && strcmp(number, mesh->boundaries[b].name) != 0
                   ? mesh->boundaries[b].name
                   : name;
    }
    if (name && !has_faces) {
        char *note = text_format(
            "The file has names such as `%s`, but no face belongs to any. Gmsh loses them so when it saves "
            "MSH 2.2 with Mesh.SaveAll = 1 (-save_all, or Save all elements). Save it without that, or as "
            "MSH 4.1.",
            name);
        log_line("warning: %s: %s", draft->origin, note);
        return note;
    }
    if (groups == 0)
        return text_format(
            "The file has no %s, so its faces are `unnamed`. Add one in Gmsh for each boundary; a "
            "conversion from another format may have dropped them.",
            group);
    return name ? NULL
                : text_format("The file's groups have numbers and no names. Use the numbers, or name them in "
                              "Gmsh, as in %s(\"wall\").",
                              group);
}

static DsemStatus fill_draft(Draft *draft, GmshFile *file, NodeDirectory *nodes) {
    GmshFamily family = GMSH_HEXAHEDRON;
    TRY(gmsh_file_read(draft->origin, draft->mesh.comm, file));
    TRY(require_whole(draft->origin, &file->census));
    TRY(choose_cells(draft->origin, &file->census, &family));
    TRY(node_directory_create(draft->mesh.comm, draft->origin, &file->lists[GMSH_NODE_LIST], nodes));
    const int face_dimension = file->census.types[family].dimension - 1;
    for (size_t i = 0; i < file->groups[face_dimension].count; i++) {
        const GmshGroup *group = records_at(&file->groups[face_dimension], i);
        draft_add_boundary(draft, group->name, group->number);
    }
    GmshExtrusion extrusion;
    TRY(gmsh_build_cells(draft, file, nodes, family, &extrusion));
    mark_faces(draft, file, face_dimension);
    draft->mesh.naming_note = naming_note(draft, face_dimension);
    keep_links(draft, file, nodes, face_dimension, extrusion);
    return DSEM_OK;
}

DsemStatus gmsh_read(Draft *draft) {
    GmshFile file;
    NodeDirectory nodes = {0};
    const DsemStatus status = fill_draft(draft, &file, &nodes);
    node_directory_destroy(&nodes);
    gmsh_file_destroy(&file);
    return status;
}
