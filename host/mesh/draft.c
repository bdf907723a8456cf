#include "host/mesh/draft.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "host/base/machine.h"
#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/base/text/text_file.h"
#include "host/case/sections/grid.h"

enum { MAX_RANK_ELEMENTS = INT32_MAX / SIDES, REASON_CAPACITY = 2048 };

void draft_destroy(Draft *draft) {
    mesh_destroy(&draft->mesh);
    records_clear(&draft->marks);
    records_clear(&draft->links);
    records_clear(&draft->open);
    free(draft->elements);
    free(draft->mentions);
    free(draft->shifts);
    free(draft->unequal);
}

DsemStatus draft_check_size(const Draft *draft, double global_count, double largest_share, int order) {
    MPI_Comm comm = draft->mesh.comm;
    /* Sorting along the curve holds each element twice, and matching faces takes about as much again. */
    const double bytes = largest_share * (3.0 * sizeof(DraftElement) + 56.0 * hexahedron_node_count(order));
    if (largest_share > MAX_RANK_ELEMENTS)
        return FAIL(
            DSEM_BAD_INPUT,
            "%s: the mesh has %.0f elements, and one rank can hold at most %d. Use more ranks or fewer "
            "elements.",
            draft->origin, global_count, MAX_RANK_ELEMENTS);
    const double always_fits = 1e7;
    const double available = bytes > always_fits ? (double)machine_memory_per_rank(comm) : INFINITY;
    return failure_agree(comm,
                         bytes <= available
                             ? DSEM_OK
                             : FAIL(DSEM_BAD_INPUT,
                                    "%s: loading %.0f elements takes %.3g GB of memory a rank, and %.3g GB "
                                    "are free. Use more nodes or fewer elements.",
                                    draft->origin, global_count, 1e-9 * bytes, 1e-9 * available));
}

void draft_allocate(Draft *draft, GlobalIndex global_count, LocalIndex count, int order) {
    Mesh *mesh = &draft->mesh;
    mesh->global_count = global_count;
    mesh->count = count;
    mesh->geometry_order = order;
    mesh->nodes = NEW(double, (size_t)count * 3 * hexahedron_node_count(order));
    draft->elements = NEW(DraftElement, count);
    for (LocalIndex face = 0; face < SIDES * count; face++)
        draft_label(draft, face)->boundary = NO_BOUNDARY;
}

DsemStatus draft_allocate_share(Draft *draft, double global_count, int order) {
    const int ranks = comm_size(draft->mesh.comm);
    const int rank = comm_rank(draft->mesh.comm);
    TRY(draft_check_size(draft, global_count, ceil(global_count / ranks), order));
    const GlobalIndex total = (GlobalIndex)global_count;
    draft->mesh.first = share_start(total, ranks, rank);
    draft_allocate(draft, total, (LocalIndex)(share_start(total, ranks, rank + 1) - draft->mesh.first),
                   order);
    return DSEM_OK;
}

int draft_add_boundary(Draft *draft, const char *name, int64_t number) {
    char *text = NULL;
    if (text_decode(draft->origin, name, strlen(name), &text) != DSEM_OK || !*text) {
        free(text);
        text = text_format("%" PRId64, number);
    }
    for (char *at = text; *at; at++)
        if ((unsigned char)*at < ' ' || *at == '\x7f')
            *at = ' ';
    Mesh *mesh = &draft->mesh;
    mesh->boundaries =
        memory_resize(mesh->boundaries, (size_t)mesh->boundary_count + 1, sizeof(MeshBoundary));
    mesh->boundaries[mesh->boundary_count] = (MeshBoundary){.name = text, .number = number};
    return mesh->boundary_count++;
}

void draft_place(DraftElement *element, const double *corners, const double lower[3], const double upper[3]) {
    const Bounds own = bounds_of(CORNERS, corners);
    bool near_a_plane = false;
    points_mean(CORNERS, corners, element->place);
    for (int d = 0; d < 3; d++) {
        element->reach[d] = own.upper[d] - own.lower[d];
        near_a_plane |= own.lower[d] - lower[d] < element->reach[d] / 2;
        near_a_plane |= upper[d] - own.upper[d] < element->reach[d] / 2;
    }
    for (int side = 0; near_a_plane && side < SIDES; side++) {
        double face[FACE_CORNERS][3];
        for (int point = 0; point < FACE_CORNERS; point++)
            memcpy(face[point], corners + 3 * hexahedron_side_node(1, side, point), sizeof face[point]);
        element->sides[side].planes = bounding_planes_of(lower, upper, *face);
    }
}

static DsemStatus reject(const Draft *draft, const char *part, LocalIndex element, const double centre[3],
                         const char *format, va_list arguments) {
    char reason[REASON_CAPACITY] = "";
    (void)vsnprintf(reason, sizeof reason, format, arguments);
    return FAIL(DSEM_BAD_INPUT, "%s: %selement %" PRId64 " at " POINT_FORMAT " %s", draft->origin, part,
                draft->elements[element].tag, POINT_VALUES(centre), reason);
}

DsemStatus draft_reject_element(const Draft *draft, LocalIndex element, const char *format, ...) {
    double corners[CORNERS][3];
    double centre[3];
    mesh_element_corners(&draft->mesh, element, corners);
    points_mean(CORNERS, *corners, centre);
    va_list arguments;
    va_start(arguments, format);
    const DsemStatus status = reject(draft, "", element, centre, format, arguments);
    va_end(arguments);
    return status;
}

DsemStatus draft_reject_face(const Draft *draft, LocalIndex face, const char *format, ...) {
    double corners[FACE_CORNERS][3];
    double centre[3];
    mesh_face_corners(&draft->mesh, face, corners);
    points_mean(FACE_CORNERS, *corners, centre);
    va_list arguments;
    va_start(arguments, format);
    const DsemStatus status = reject(draft, "the face of ", face / SIDES, centre, format, arguments);
    va_end(arguments);
    return status;
}

DsemStatus draft_refuse_extrusion(const Draft *draft) {
    const SectionHeader *header = &draft->settings->mesh.header;
    return header->present
               ? keys_refuse(header,
                             (const char *[]){"extrude", "layers", "span", "stretch_x", "stretch_y",
                                              "stretch_z", NULL},
                             "applies only to a file of quadrilaterals, and this one has hexahedra")
               : DSEM_OK;
}
