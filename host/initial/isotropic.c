/* Sums the Fourier modes one direction at a time, and one plane of them at a time, so that no rank holds all.
 * Cells that share their x, or their x and y, share those sums. */
#include "host/initial/isotropic.h"

#include <math.h>
#include <string.h>

#include "host/base/memory.h"
#include "host/initial/isotropic_modes.h"
#include "host/mesh/geometry/geometry.h"
#include "host/mesh/hexahedron.h"

/* A tensor grid of points: a Cartesian element, or one point of any other. */
typedef struct {
    double lower[3], width[3];
    double *velocity; /* its first value */
} Cell;

enum { CELLS_AT_ONCE = 4096 };

typedef struct {
    const IsotropicModes *modes;
    int n;                     /* points along each edge of a cell */
    const double *coordinates; /* [n] */
    int component_step;
    int count;
    Cell *cells;
} CellQueue;

static int compare_along(const Cell *left, const Cell *right, int axis) {
    const double difference = left->lower[axis] != right->lower[axis]
                                  ? left->lower[axis] - right->lower[axis]
                                  : left->width[axis] - right->width[axis];
    return (difference > 0) - (difference < 0);
}

static int compare_cells(const void *left, const void *right) {
    const int along_x = compare_along(left, right, 0);
    return along_x ? along_x : compare_along(left, right, 1);
}

/* waves: [count][n], exp(i k x) at a cell's points for the indices from `first` on. */
static void waves_along(const CellQueue *queue, const Cell *cell, int axis, int first, int count,
                        double complex *waves) {
    const IsotropicModes *modes = queue->modes;
    for (int i = 0; i < queue->n; i++) {
        const double position =
            cell->lower[axis] - modes->origin[axis] + cell->width[axis] * queue->coordinates[i];
        const double complex step = cexp(I * (modes->spacing[axis] * position));
        double complex wave = cexp(I * (first * modes->spacing[axis] * position));
        for (int mode = 0; mode < count; mode++) {
            waves[mode * queue->n + i] = wave;
            wave *= step;
        }
    }
}

/* Sums `from`, which is [outer][mode][inner], over the modes along an axis into [outer][n][inner]. */
static void sum_along(const CellQueue *queue, const Cell *cell, int axis, int outer, int inner,
                      const double complex *from, double complex *to) {
    const int n = queue->n;
    const int count = 2 * queue->modes->reach[axis] + 1;
    SCOPED double complex *waves = NEW(double complex, count *n);
    waves_along(queue, cell, axis, -queue->modes->reach[axis], count, waves);
    memset(to, 0, sizeof(double complex) * outer * n * inner);
    for (size_t slab = 0; slab < (size_t)outer; slab++)
        for (int mode = 0; mode < count; mode++)
            for (int value = 0; value < inner; value++) {
                const double complex term = from[(slab * count + mode) * inner + value];
                for (int i = 0; term != 0 && i < n; i++)
                    to[(slab * n + i) * inner + value] += waves[mode * n + i] * term;
            }
}

/* plane: [3][j][i] */
static void fill_plane(const IsotropicModes *modes, int k, double complex *plane) {
    const int *reach = modes->reach;
    const size_t size = (size_t)(2 * reach[0] + 1) * (2 * reach[1] + 1);
    for (int j = -reach[1]; j <= reach[1]; j++)
        for (int i = -reach[0]; i <= reach[0]; i++, plane++) {
            double complex mode[3];
            const bool is_there = isotropic_mode(modes, (int[]){i, j, k}, mode);
            for (int component = 0; component < 3; component++)
                plane[component * size] = is_there ? mode[component] : 0;
        }
}

/* sheet: [3][n^2] */
static void add_sheet(const CellQueue *queue, const Cell *cell, int k, const double complex *sheet) {
    const int area = queue->n * queue->n;
    double complex waves[MAX_N];
    waves_along(queue, cell, 2, k, 1, waves);
    for (int component = 0; component < 3; component++)
        for (int level = 0; level < queue->n; level++)
            for (int point = 0; point < area; point++)
                cell->velocity[component * queue->component_step + level * area + point] +=
                    creal(waves[level] * sheet[component * area + point]);
}

static void flush(CellQueue *queue) {
    const int *reach = queue->modes->reach;
    const int rows = 3 * (2 * reach[1] + 1);
    SCOPED double complex *plane = NEW(double complex, (size_t)rows *(2 * reach[0] + 1));
    SCOPED double complex *lines = NEW(double complex, rows * queue->n);
    SCOPED double complex *sheet = NEW(double complex, 3 * queue->n * queue->n);
    qsort(queue->cells, queue->count, sizeof(Cell), compare_cells);
    for (int k = 0; queue->count > 0 && k <= reach[2]; k++) {
        fill_plane(queue->modes, k, plane);
        for (int i = 0; i < queue->count; i++) {
            const Cell *cell = &queue->cells[i];
            if (i == 0 || compare_along(cell - 1, cell, 0))
                sum_along(queue, cell, 0, rows, 1, plane, lines);
            if (i == 0 || compare_cells(cell - 1, cell))
                sum_along(queue, cell, 1, 3, queue->n, lines, sheet);
            add_sheet(queue, cell, k, sheet);
        }
    }
    queue->count = 0;
}

static void enqueue(CellQueue *queue, Cell cell) {
    queue->cells[queue->count++] = cell;
    if (queue->count == CELLS_AT_ONCE)
        flush(queue);
}

/* From an element's first corner to its last. */
static Cell cell_of(const Mesh *mesh, LocalIndex element) {
    const double *first = mesh_element_nodes(mesh, element);
    const double *last = first + 3 * hexahedron_corner_node(mesh->geometry_order, CORNERS - 1);
    Cell cell = {0};
    for (int axis = 0; axis < 3; axis++) {
        cell.lower[axis] = first[axis];
        cell.width[axis] = last[axis] - first[axis];
    }
    return cell;
}

/* Polynomials need pi points a wavelength. */
static double resolved_wavenumber(const Mesh *mesh, const Basis *basis) {
    double widest = 0;
    for (LocalIndex element = 0; element < mesh->count; element++)
        for (int axis = 0; axis < 3; axis++)
            widest = fmax(widest, fabs(cell_of(mesh, element).width[axis]));
    MPI_Allreduce(MPI_IN_PLACE, &widest, 1, MPI_DOUBLE, MPI_MAX, mesh->comm);
    return 2 * basis->n / widest;
}

static void sum_modes(const IsotropicModes *modes, const Mesh *mesh, const Basis *basis, double *velocity) {
    const int points = basis->n * basis->n * basis->n;
    SCOPED Cell *cells = NEW(Cell, 2 * CELLS_AT_ONCE);
    SCOPED double *positions = NEW(double, 3 * points);
    CellQueue elements = {modes, basis->n, basis->solution, points, 0, cells};
    CellQueue single_points = {modes, 1, basis->solution, points, 0, cells + CELLS_AT_ONCE};
    memset(velocity, 0, sizeof(double) * mesh->count * 3 * points);
    for (LocalIndex element = 0; element < mesh->count; element++) {
        Cell cell = cell_of(mesh, element);
        cell.velocity = velocity + (size_t)element * 3 * points;
        if (geometry_shape(mesh, element) == SHAPE_CARTESIAN) {
            enqueue(&elements, cell);
            continue;
        }
        geometry_solution_points(mesh, element, basis, positions);
        for (size_t point = 0; point < (size_t)points; point++) {
            const double *at = positions + 3 * point;
            enqueue(&single_points,
                    (Cell){.lower = {at[0], at[1], at[2]}, .velocity = cell.velocity + point});
        }
    }
    flush(&elements);
    flush(&single_points);
}

DsemStatus isotropic_velocity(const Case *settings, const Mesh *mesh, const Basis *basis, double *velocity) {
    IsotropicModes modes;
    const DsemStatus status = isotropic_modes_create(settings, mesh->comm, mesh->lower, mesh->upper,
                                                     resolved_wavenumber(mesh, basis), &modes);
    if (status == DSEM_OK)
        sum_modes(&modes, mesh, basis, velocity);
    free(modes.amplitudes);
    return status;
}
