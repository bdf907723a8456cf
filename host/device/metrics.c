#include "host/device/setup.h"

#include <inttypes.h>

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/device/fields.h"
#include "host/mesh/geometry/geometry.h"
#include "host/mesh/hexahedron.h"
#include "host/scheme/exact_reduce.h"

/* Filling the curved metrics also measures those elements, so that their metrics are computed once. */
typedef struct {
    const Device *device;
    double penalty;
    double *volumes;
    double (*widths)[SIDES]; /* normal to each side */
    double (*widths_across)[SIDES];
} Sizes;

static void measure_curved(const Sizes *sizes, LocalIndex element, const PointMetrics *metrics) {
    const Basis *basis = &sizes->device->basis;
    const int n = basis->n;
    double *widths = sizes->widths[element];
    memset(widths, 0, sizeof sizes->widths[0]);
    sizes->volumes[element] = 0;
    for (int point = 0; point < n * n * n; point++) {
        const double volume = basis_point_weight(basis, point) * metrics[point].jacobian;
        const int along[3] = {point % n, point / n % n, point / (n * n)};
        sizes->volumes[element] += volume;
        for (int side = 0; side < SIDES; side++)
            if (along[side / 2] == side % 2 * (n - 1))
                widths[side] += volume / (basis->weights[0] * point_norm(metrics[point].metric[side / 2]));
    }
}

static void arrange_flux_metrics(const Domain *domain, const double *at_flux, double *values) {
    const int n = domain->n;
    for (int d = 0; d < 3; d++)
        for (int k = 0; k < n + (d == 2); k++)
            for (int j = 0; j < n + (d == 1); j++)
                for (int i = 0; i < n + (d == 0); i++)
                    for (int axis = 0; axis < 3; axis++)
                        values[curved_flux_offset(n, domain->stride, d, axis, (int[]){i, j, k}[d],
                                                  d == 0 ? j : i, d == 2 ? j : k)] = *at_flux++;
}

static DsemStatus fill_curved(const void *context, LocalIndex element, double *values) {
    const Sizes *sizes = context;
    const Device *device = sizes->device;
    const int n = device->domain.n;
    const int stride = device->domain.stride;
    SCOPED PointMetrics *metrics = NEW(PointMetrics, n * n * n);
    SCOPED double *at_flux = NEW(double, 9 * (n + 1) * n * n);
    geometry_metrics(device->mesh, element, &device->basis, metrics, at_flux);
    for (int point = 0; point < n * n * n; point++) {
        if (!(metrics[point].jacobian > 0)) {
            const double *corner = mesh_element_nodes(device->mesh, element);
            return FAIL(DSEM_BAD_INPUT,
                        "element %" PRId64
                        ", at (%g, %g, %g), is tangled at order %d. Raise scheme.order to the "
                        "geometry's, or mend the mesh there.",
                        device->mesh->tags[element], corner[0], corner[1], corner[2], n - 1);
        }
        for (int i = 0; i < 9; i++)
            values[(ELEMENT_METRIC + i) * stride + point] = metrics[point].metric[i / 3][i % 3];
        values[ELEMENT_INVERSE_JACOBIAN * stride + point] = 1 / metrics[point].jacobian;
    }
    arrange_flux_metrics(&device->domain, at_flux, values);
    measure_curved(sizes, element, metrics);
    return DSEM_OK;
}

static DsemStatus load_curved(Device *device, const Sizes *sizes) {
    const int *starts = device->plan.pack_starts;
    const int size = curved_pack_size(device->domain.n, device->domain.stride);
    const size_t pack_bytes = device->scalar_size * device->domain.lanes * size;
    const int firsts[2] = {starts[SHAPE_CURVED], starts[SHAPES + SHAPE_CURVED]};
    const int counts[2] = {starts[SHAPES] - firsts[0], starts[2 * SHAPES] - firsts[1]};
    if (counts[0] + counts[1] == 0)
        return DSEM_OK;
    Field field = {.variables = 1, .points = size, .stride = size};
    TRY(device_allocate(device, pack_bytes * (counts[0] + counts[1]), &field.data));
    device->domain.curved_metrics = field.data;
    for (int half = 0; half < 2; half++) {
        TRY(field_fill_packs(device, &field, firsts[half], counts[half], fill_curved, sizes));
        field.data = (char *)field.data + pack_bytes * counts[half];
    }
    return DSEM_OK;
}

static DsemStatus fill_element_values(const void *context, LocalIndex element, double *values) {
    const Sizes *sizes = context;
    const int n = sizes->device->domain.n;
    const PointMetrics metrics = geometry_affine_metrics(sizes->device->mesh, element);
    for (int d = 0; d < 3; d++) {
        values[ELEMENT_AREA + d] = point_norm(metrics.metric[d]);
        for (int axis = 0; axis < 3; axis++) {
            values[ELEMENT_METRIC + 3 * d + axis] = metrics.metric[d][axis];
            values[ELEMENT_NORMAL + 3 * d + axis] = metrics.metric[d][axis] / values[ELEMENT_AREA + d];
        }
    }
    for (int side = 0; side < SIDES; side++)
        values[ELEMENT_PENALTY + side] =
            sizes->penalty * n * n / fmin(sizes->widths[element][side], sizes->widths_across[element][side]);
    values[ELEMENT_VOLUME] = sizes->volumes[element];
    values[ELEMENT_INVERSE_JACOBIAN] = 1 / sizes->volumes[element];
    values[ELEMENT_SPACING] = cbrt(sizes->volumes[element]) / n;
    return DSEM_OK;
}

static DsemStatus load_element_values(Device *device, const Sizes *sizes) {
    Field field = {.variables = 1, .points = ELEMENT_VALUES, .stride = ELEMENT_VALUES};
    TRY(device_allocate(device, field_bytes(device, &field), &field.data));
    device->domain.element_values = field.data;
    return field_fill(device, &field, fill_element_values, sizes);
}

DsemStatus metrics_load(Device *device, double penalty) {
    const Mesh *mesh = device->mesh;
    SCOPED double *volumes = NEW(double, mesh->count);
    SCOPED double(*widths)[SIDES] = memory_allocate(mesh->count, sizeof *widths);
    SCOPED double(*widths_across)[SIDES] = memory_allocate(mesh->count, sizeof *widths);
    const Sizes sizes = {device, penalty, volumes, widths, widths_across};
    for (LocalIndex element = 0; element < mesh->count; element++) {
        const PointMetrics metrics = geometry_affine_metrics(mesh, element);
        volumes[element] = metrics.jacobian;
        for (int side = 0; side < SIDES; side++) {
            widths[element][side] = metrics.jacobian / point_norm(metrics.metric[side / 2]);
            widths_across[element][side] = INFINITY;
        }
    }
    TRY_ALL(device->comm, load_curved(device, &sizes));
    halo_swap_records(mesh, &device->halo, sizeof(double), widths, widths_across);

    ExactSum volume = {0};
    for (LocalIndex element = 0; element < mesh->count; element++)
        exact_add(&volume, volumes[element]);
    device->volume = exact_total(device->comm, volume);
    return failure_agree(device->comm, load_element_values(device, &sizes));
}
