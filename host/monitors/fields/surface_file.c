#include "host/monitors/fields/surface.h"

#include <math.h>
#include <string.h>

#include "host/base/memory.h"
#include "host/mesh/geometry/geometry.h"
#include "host/mesh/hexahedron.h"
#include "host/monitors/forces/keys.h"
#include "host/scheme/lagrange.h"

/* The face's a + edge b at a cell's point. The two swap where a x b points out of the flow. */
static int face_point(int side, int edge, int point) {
    return hexahedron_side_sense(side) > 0 ? point / edge + edge * (point % edge) : point;
}

static DsemStatus write_geometry(const Surface *surface, const double *spacing, const VtkFile *file) {
    const Mesh *mesh = surface->context->mesh;
    const int edge = surface->cells.order + 1;
    SCOPED double *whole = NEW(double, 3 * edge * edge * edge);
    SCOPED double *points = NEW(double, 3 * surface->cells.count * file->cell_points);
    SCOPED int32_t *boundaries = NEW(int32_t, surface->cells.count);
    for (size_t wall = 0; wall < (size_t)surface->cells.count; wall++) {
        const LocalIndex face = surface->walls[wall].face;
        const int side = face % SIDES;
        boundaries[wall] = mesh->faces[face].boundary;
        geometry_points(mesh, face / SIDES, edge, spacing, whole);
        for (int point = 0; point < file->cell_points; point++) {
            const size_t node = hexahedron_side_node(edge - 1, side, face_point(side, edge, point));
            memcpy(points + 3 * (wall * file->cell_points + point), whole + 3 * node, sizeof(double[3]));
        }
    }
    TRY(vtk_write_points(file, points));
    return vtk_write_cell_array(file, "boundary", boundaries);
}

/* From [wall][SURFACE_LOADS][a + n b] to [wall][cell's point][SURFACE_LOADS]. */
static void interpolate_loads(const Surface *surface, const double *spacing, const double *from, double *to) {
    const Basis *basis = &surface->loads.device->basis;
    const int n = basis->n;
    const int edge = surface->cells.order + 1;
    double matrix[MAX_N * MAX_N];
    lagrange_interpolation(n, basis->solution, edge, spacing, matrix);
    SCOPED double *along_a = NEW(double, SURFACE_LOADS *n *edge);
    SCOPED double *along_both = NEW(double, SURFACE_LOADS *edge *edge);
    for (size_t wall = 0; wall < (size_t)surface->cells.count; wall++) {
        tensor_apply(matrix, edge, 0, (int[]){n, n, SURFACE_LOADS}, 1, from + wall * SURFACE_LOADS * n * n,
                     along_a);
        tensor_apply(matrix, edge, 1, (int[]){edge, n, SURFACE_LOADS}, 1, along_a, along_both);
        for (int point = 0; point < edge * edge; point++) {
            const int own = face_point(surface->walls[wall].face % SIDES, edge, point);
            for (int load = 0; load < SURFACE_LOADS; load++)
                *to++ = along_both[load * edge * edge + own];
        }
    }
}

/* offset + scale * load */
typedef struct {
    const char *name;
    int load, components;
    double scale, offset;
} Array;

static DsemStatus write_arrays(const ForcesSettings *output, const double *loads, const VtkFile *file) {
    const double to_coefficient = 1 / output->reference_dynamic_pressure;
    const Array arrays[] = {{"pressure", LOAD_PRESSURE, 1, 1, output->reference_pressure},
                            {"temperature", LOAD_TEMPERATURE, 1, 1, 0},
                            {"heat_flux", LOAD_HEAT_FLUX, 1, 1, 0},
                            {"cp", LOAD_PRESSURE, 1, to_coefficient, 0},
                            {"cf", LOAD_SHEAR, 3, to_coefficient, 0}};
    const size_t points = (size_t)file->cells.count * file->cell_points;
    SCOPED double *values = NEW(double, 3 * points);
    for (const Array *array = arrays; array < arrays + COUNT_OF(arrays); array++) {
        for (size_t point = 0; point < points; point++)
            for (int i = 0; i < array->components; i++)
                values[point * array->components + i] =
                    array->offset + array->scale * loads[point * SURFACE_LOADS + array->load + i];
        TRY(vtk_write_point_array(file, array->name, array->components, values));
    }
    for (size_t point = 0; point < points; point++) {
        const double *shear = loads + point * SURFACE_LOADS + LOAD_SHEAR;
        values[point] = to_coefficient * hypot(shear[0], hypot(shear[1], shear[2]));
    }
    return vtk_write_point_array(file, "cf_magnitude", 1, values);
}

static DsemStatus write_surface(const Surface *surface, DsemStatus (*read)(const Surface *, double *),
                                const VtkFile *file) {
    const int n = surface->loads.device->basis.n;
    double spacing[MAX_N];
    points_equally_spaced(surface->cells.order + 1, spacing);
    SCOPED double *at_faces = NEW(double, surface->cells.count *SURFACE_LOADS *n *n);
    SCOPED double *at_cells = NEW(double, surface->cells.count *SURFACE_LOADS * file->cell_points);
    TRY(read(surface, at_faces));
    interpolate_loads(surface, spacing, at_faces, at_cells);
    TRY(write_geometry(surface, spacing, file));
    return write_arrays(forces_settings(surface->context->settings), at_cells, file);
}

DsemStatus surface_write_flow(const void *source, const VtkFile *file) {
    return write_surface(source, surface_read_flow, file);
}

DsemStatus surface_write_mean(const void *source, const VtkFile *file) {
    const Surface *surface = source;
    TRY(write_surface(surface, surface_read_mean, file));
    return vtk_write_number(file, "averaging_time", batches_duration(&surface->samples));
}
