#include "host/mesh/geometry/layers.h"

#include <inttypes.h>
#include <math.h>

#include "host/base/memory.h"
#include "host/mesh/hexahedron.h"
#include "host/scheme/lagrange.h"

/* Mesh files may hold few digits. */
static double tolerance_of(const Layer *layer) {
    return 1e-4 * (layer->upper - layer->lower);
}

static DsemStatus layer_of_element(const Mesh *mesh, LocalIndex element, const Basis *basis, int axis,
                                   Layer *layer) {
    const int degree = mesh->geometry_order;
    const int side = degree + 1;
    const int step = (int[]){1, side, side * side}[axis];
    const double *nodes = mesh_element_nodes(mesh, element);
    double line[MESH_MAX_ORDER + 1] = {0};
    for (int i = 0; i < side; i++)
        line[i] = nodes[3 * i * step + axis];
    *layer = (Layer){.lower = line[0], .upper = line[degree]};
    for (int node = 0; node < side * side * side; node++)
        if (!(fabs(nodes[3 * node + axis] - line[node / step % side]) < tolerance_of(layer)))
            return FAIL(DSEM_BAD_INPUT,
                        "element %" PRId64
                        ", at (%g, %g, %g), does not lie between two planes of constant %c",
                        mesh->tags[element], nodes[0], nodes[1], nodes[2], axis_letter(axis));

    double reference[MESH_MAX_ORDER + 1];
    double matrix[MAX_N * (MESH_MAX_ORDER + 1)];
    points_equally_spaced(side, reference);
    lagrange_interpolation(side, reference, basis->n, basis->solution, matrix);
    matrix_multiply(basis->n, side, 1, matrix, line, layer->stations);
    return DSEM_OK;
}

static int compare_layers(const void *left, const void *right) {
    const double difference = ((const Layer *)left)->lower - ((const Layer *)right)->lower;
    return (difference > 0) - (difference < 0);
}

/* Keeps the least of each coordinate, which does not depend on the order of the elements. */
static bool merge_if_same(Layer *kept, const Layer *other, int n) {
    const double tolerance = tolerance_of(kept);
    bool same = fabs(kept->lower - other->lower) < tolerance && fabs(kept->upper - other->upper) < tolerance;
    for (int i = 0; i < n; i++)
        same = same && fabs(kept->stations[i] - other->stations[i]) < tolerance;
    if (!same)
        return false;
    kept->upper = fmin(kept->upper, other->upper);
    for (int i = 0; i < n; i++)
        kept->stations[i] = fmin(kept->stations[i], other->stations[i]);
    return true;
}

static DsemStatus keep_distinct(Layers *layers) {
    qsort(layers->layers, layers->count, sizeof(Layer), compare_layers);
    int kept = layers->count > 0;
    for (int i = 1; i < layers->count; i++) {
        Layer *last = &layers->layers[kept - 1];
        const Layer *next = &layers->layers[i];
        if (merge_if_same(last, next, layers->n))
            continue;
        if (next->lower < last->upper - tolerance_of(last))
            return FAIL(DSEM_BAD_INPUT, "some elements span %c = %g to %g and others %g to %g",
                        axis_letter(layers->axis), last->lower, last->upper, next->lower, next->upper);
        layers->layers[kept++] = *next;
    }
    layers->count = kept;
    return DSEM_OK;
}

static DsemStatus find_local(const Mesh *mesh, const Basis *basis, Layers *layers, double *middles) {
    for (LocalIndex element = 0; element < mesh->count; element++) {
        Layer *layer = &layers->layers[element];
        TRY(layer_of_element(mesh, element, basis, layers->axis, layer));
        middles[element] = (layer->lower + layer->upper) / 2;
    }
    return keep_distinct(layers);
}

static void gather(MPI_Comm comm, Layers *layers) {
    const int ranks = comm_size(comm);
    const int width = sizeof(Layer) / sizeof(double);
    const int sent = layers->count * width;
    SCOPED int *counts = NEW(int, ranks);
    SCOPED int *starts = NEW(int, ranks + 1);
    MPI_Allgather(&sent, 1, MPI_INT, counts, 1, MPI_INT, comm);
    for (int rank = 0; rank < ranks; rank++)
        starts[rank + 1] = starts[rank] + counts[rank];
    SCOPED Layer *local = layers->layers;
    layers->count = starts[ranks] / width;
    layers->layers = NEW(Layer, layers->count);
    MPI_Allgatherv(local, sent, MPI_DOUBLE, layers->layers, counts, starts, MPI_DOUBLE, comm);
}

/* The last layer that starts at or below a coordinate, or the first. */
static int layer_below(const Layers *layers, double coordinate) {
    int low = 0;
    for (int high = layers->count; high - low > 1;) {
        const int middle = (low + high) / 2;
        if (layers->layers[middle].lower - tolerance_of(&layers->layers[middle]) <= coordinate)
            low = middle;
        else
            high = middle;
    }
    return low;
}

DsemStatus layers_find(const Mesh *mesh, const Basis *basis, int axis, Layers *layers) {
    *layers = (Layers){.axis = axis,
                       .n = basis->n,
                       .count = mesh->count,
                       .layers = NEW(Layer, mesh->count),
                       .layer_of = NEW(int, mesh->count)};
    SCOPED double *middles = NEW(double, mesh->count);
    TRY_ALL(mesh->comm, find_local(mesh, basis, layers, middles));
    gather(mesh->comm, layers);
    TRY(keep_distinct(layers));
    for (LocalIndex element = 0; element < mesh->count; element++)
        layers->layer_of[element] = layer_below(layers, middles[element]);
    return DSEM_OK;
}

void layers_destroy(Layers *layers) {
    free(layers->layers);
    free(layers->layer_of);
    *layers = (Layers){0};
}

bool layers_are_mirrored(const Layers *layers) {
    const double twice_middle = layers->layers[0].lower + layers->layers[layers->count - 1].upper;
    for (int i = 0; i < layers->count; i++) {
        const Layer *layer = &layers->layers[i];
        const Layer *image = &layers->layers[layers->count - 1 - i];
        for (int j = 0; j < layers->n; j++)
            if (fabs(layer->stations[j] + image->stations[layers->n - 1 - j] - twice_middle) >
                tolerance_of(layer))
                return false;
    }
    return true;
}

bool layers_are_uniform(const Layers *layers, const Basis *basis) {
    const double lower = layers->layers[0].lower;
    const double thickness = (layers->layers[layers->count - 1].upper - lower) / layers->count;
    for (int i = 0; i < layers->count; i++)
        for (int j = 0; j < layers->n; j++)
            if (fabs(layers->layers[i].stations[j] - lower - thickness * (i + basis->solution[j])) >
                tolerance_of(&layers->layers[i]))
                return false;
    return true;
}

int layers_locate(const Layers *layers, double coordinate, double *weights) {
    const int index = layer_below(layers, coordinate);
    const Layer *layer = &layers->layers[index];
    if (coordinate < layer->lower - tolerance_of(layer) || coordinate > layer->upper + tolerance_of(layer))
        return -1;
    const double thickness = layer->upper - layer->lower;
    const double target = (coordinate - layer->lower) / thickness;
    double stations[MAX_N] = {0};
    for (int i = 0; i < layers->n; i++)
        stations[i] = (layer->stations[i] - layer->lower) / thickness;
    lagrange_interpolation(layers->n, stations, 1, &target, weights);
    return index;
}
