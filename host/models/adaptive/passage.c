#include "host/models/adaptive/passage.h"

#include <math.h>

#include "host/base/memory.h"
#include "host/device/point_fields.h"
#include "host/models/les/keys.h"

#define REMEDY "It serves channels, half channels and rectangular ducts along an axis. Choose another model."

static DsemStatus find_layers(const LesSettings *les, const Device *device, Passage *passage) {
    const Mesh *mesh = device->mesh;
    for (int cross = 0; cross < CROSS_AXES; cross++) {
        const int axis = adaptive_wall_side(passage->stream, 2 * cross) / 2;
        if ((mesh->periodic_axes >> axis & 1) ||
            layers_find(mesh, &device->basis, axis, &passage->layers[cross]) == DSEM_OK)
            continue;
        return key_reject(&les->header, "model",
                          "`adaptive` averages over flat layers of elements, but %s. " REMEDY "%s",
                          failure_message(), " A mesh file also needs mesh.align = yes.");
    }
    return DSEM_OK;
}

/* The end of the passage's cross-section that a boundary face lies in, numbered as the walls are; or
 * ADAPTIVE_WALLS. */
static int end_of_face(const Passage *passage, LocalIndex face) {
    const int side = face % SIDES;
    if (side / 2 == passage->stream)
        return ADAPTIVE_WALLS;
    const int end = side / 2 < passage->stream ? side : side - 2;
    const Layers *layers = &passage->layers[end / 2];
    const bool is_outermost =
        layers->count && layers->layer_of[face / SIDES] == (end % 2 ? layers->count - 1 : 0);
    return is_outermost ? end : ADAPTIVE_WALLS;
}

static DsemStatus find_walls(const LesSettings *les, const Device *device, Passage *passage) {
    const Mesh *mesh = device->mesh;
    SCOPED int *ends = NEW(int, mesh->boundary_count);
    for (int boundary = 0; boundary < mesh->boundary_count; boundary++)
        for (LocalIndex i = device->boundary_starts[boundary]; i < device->boundary_starts[boundary + 1]; i++)
            ends[boundary] |= 1 << end_of_face(passage, device->boundary_faces[i]);
    MPI_Allreduce(MPI_IN_PLACE, ends, mesh->boundary_count, MPI_INT, MPI_BOR, device->comm);

    int with_walls = 0;
    int with_others = 0;
    for (int boundary = 0; boundary < mesh->boundary_count; boundary++) {
        const char *name = mesh->boundaries[boundary].name;
        if (ends[boundary] >> ADAPTIVE_WALLS)
            return key_reject(
                &les->header, "model",
                "`adaptive` needs a flow that is homogeneous along the walls, but boundary `%s` "
                "does not lie at an end of an axis across the stream. " REMEDY,
                name);
        const BoundarySettings *condition = device->conditions[boundary];
        const bool is_modelled = condition->has_wall_model;
        if (boundary_is_no_slip((int)condition->type) && !is_modelled)
            return key_reject(
                &les->header, "model",
                "`adaptive` aims for the log law down to the wall, but the wall `%s` is resolved. "
                "Give it a `wall_model`, or choose another model.",
                name);
        *(is_modelled ? &with_walls : &with_others) |= ends[boundary];
        if (with_walls & with_others)
            return key_reject(&les->header, "model",
                              "`adaptive` needs a flow that is homogeneous along the walls, but the side of "
                              "the mesh that holds boundary `%s` is only partly a wall. " REMEDY,
                              name);
    }
    for (int wall = 0; wall < ADAPTIVE_WALLS; wall++)
        passage->is_wall[wall] = with_walls >> wall & 1;
    return DSEM_OK;
}

DsemStatus passage_find(const LesSettings *les, const Device *device, Passage *passage) {
    *passage = (Passage){.stream = device->axes.along, .half_height = INFINITY};
    if (!device_has_no_slip_wall(device))
        return key_reject(
            &les->header, "model",
            "`adaptive` fits the flow beside a modelled wall to the log law, but no boundary is "
            "one. " REMEDY);
    if (!(device->mesh->periodic_axes >> passage->stream & 1) || stream_is_oblique(&device->axes))
        return key_reject(&les->header, "model",
                          "`adaptive` averages along a homogeneous direction, but the mesh is not periodic "
                          "along %c. " REMEDY,
                          axis_letter(passage->stream));
    TRY(find_layers(les, device, passage));
    TRY(find_walls(les, device, passage));
    for (int wall = 0; wall < ADAPTIVE_WALLS; wall++) {
        if (!passage->is_wall[wall])
            continue;
        const int sharing = passage->is_wall[wall ^ 1] ? 2 : 1;
        if (passage->layers[wall / 2].count < sharing)
            return key_reject(&les->header, "model",
                              "`adaptive` needs a layer of elements for each wall, but one spans all of %c. "
                              "Use more elements.",
                              axis_letter(passage->layers[wall / 2].axis));
        passage->half_height = fmin(passage->half_height, passage_span(passage, wall) / sharing);
    }
    return DSEM_OK;
}

void passage_destroy(Passage *passage) {
    for (int cross = 0; cross < CROSS_AXES; cross++)
        layers_destroy(&passage->layers[cross]);
}

double passage_distance(const Passage *passage, int wall, double coordinate) {
    const Layers *layers = &passage->layers[wall / 2];
    return wall % 2 ? layers->layers[layers->count - 1].upper - coordinate
                    : coordinate - layers->layers[0].lower;
}

double passage_span(const Passage *passage, int wall) {
    return passage_distance(passage, wall | 1, passage->layers[wall / 2].layers[0].lower);
}
