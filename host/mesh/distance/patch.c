#include "host/mesh/distance/patch.h"

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/scheme/lagrange.h"

enum { MAX_LINE = MESH_MAX_ORDER + 1, NEWTON_STEPS = 40, HALVINGS = 12 };

/* Each cardinal polynomial is built up one linear factor at a time, in Bernstein form. */
PatchBasis patch_basis(int order) {
    PatchBasis basis = {.order = order};
    for (int j = 0; j <= order; j++) {
        double cardinal[MAX_LINE] = {1};
        for (int k = 0, degree = 0; k <= order; k++) {
            if (k == j)
                continue;
            const double at_start = (double)-k / (j - k);
            const double at_end = (double)(order - k) / (j - k);
            for (int i = ++degree; i >= 0; i--)
                cardinal[i] =
                    ((degree - i) * cardinal[i] * at_start + (i ? i * cardinal[i - 1] * at_end : 0)) / degree;
        }
        for (int i = 0; i <= order; i++)
            basis.from_nodes[i * (order + 1) + j] = cardinal[i];
    }
    return basis;
}

void patch_of_face(const PatchBasis *basis, const Mesh *mesh, LocalIndex face, double *controls) {
    const int n = basis->order + 1;
    const int size[3] = {n, n, 1};
    double nodes[3 * MAX_FACE_NODES];
    double half_done[3 * MAX_FACE_NODES];
    mesh_face_nodes(mesh, face, nodes);
    /* Relative to a corner, so that a flat face stays exactly flat. */
    const double origin[3] = {POINT_VALUES(nodes)};
    for (int i = 0; i < 3 * n * n; i++)
        nodes[i] -= origin[i % 3];
    tensor_apply(basis->from_nodes, n, 0, size, 3, nodes, half_done);
    tensor_apply(basis->from_nodes, n, 1, size, 3, half_done, controls);
    for (int i = 0; i < 3 * n * n; i++)
        controls[i] += origin[i % 3];
}

/* The Bernstein polynomials at t, and their first two derivatives. */
static void bernstein(int order, double t, double values[3][MAX_LINE]) {
    values[0][0] = 1;
    values[1][0] = values[2][0] = 0;
    for (int degree = 1; degree <= order; degree++)
        for (int derivative = 2; derivative >= 0; derivative--) {
            double *row = values[derivative];
            const double *lower = values[derivative ? derivative - 1 : 0];
            for (int i = degree; i >= 0; i--) {
                const double left = i ? t * row[i - 1] + derivative * lower[i - 1] : 0;
                row[i] = left + (i < degree ? (1 - t) * row[i] - derivative * lower[i] : 0);
            }
        }
}

PatchPoint patch_evaluate(int order, const double *controls, const double at[2]) {
    double along_a[3][MAX_LINE];
    double along_b[3][MAX_LINE];
    bernstein(order, at[0], along_a);
    bernstein(order, at[1], along_b);
    PatchPoint point = {0};
    for (int b = 0; b <= order; b++)
        for (int d = 0; d < 3; d++) {
            double row[3] = {0};
            for (int a = 0; a <= order; a++)
                for (int derivative = 0; derivative < 3; derivative++)
                    row[derivative] +=
                        along_a[derivative][a] * (controls[3 * (a + (order + 1) * b) + d] - controls[d]);
            point.position[d] += along_b[0][b] * row[0];
            point.slope[0][d] += along_b[0][b] * row[1];
            point.slope[1][d] += along_b[1][b] * row[0];
            point.bend[0][d] += along_b[0][b] * row[2];
            point.bend[1][d] += along_b[1][b] * row[1];
            point.bend[2][d] += along_b[2][b] * row[0];
        }
    for (int d = 0; d < 3; d++)
        point.position[d] += controls[d];
    return point;
}

/* Newton's step for the squared distance, with a coordinate pinned where it presses against an edge. */
static void newton_step(const PatchPoint *here, const double point[3], const double at[2], double step[2]) {
    double away[3];
    double gradient[2];
    double diagonal[2];
    bool is_pinned[2];
    for (int d = 0; d < 3; d++)
        away[d] = here->position[d] - point[d];
    for (int i = 0; i < 2; i++) {
        const double flat = point_dot(here->slope[i], here->slope[i]);
        gradient[i] = point_dot(away, here->slope[i]);
        /* Beyond a centre of curvature the true value is negative; a small one heads for the edge. */
        diagonal[i] = fmax(flat + point_dot(away, here->bend[2 * i]), 1e-3 * flat);
        is_pinned[i] = (at[i] == 0 && gradient[i] > 0) || (at[i] == 1 && gradient[i] < 0) || !(flat > 0);
        step[i] = is_pinned[i] ? 0 : -gradient[i] / diagonal[i];
    }
    const double mixed = point_dot(here->slope[0], here->slope[1]) + point_dot(away, here->bend[1]);
    const double determinant = diagonal[0] * diagonal[1] - mixed * mixed;
    if (is_pinned[0] || is_pinned[1] || determinant <= 1e-9 * diagonal[0] * diagonal[1])
        return;
    const double coupled[2] = {(mixed * gradient[1] - diagonal[1] * gradient[0]) / determinant,
                               (mixed * gradient[0] - diagonal[0] * gradient[1]) / determinant};
    for (int i = 0; i < 2; i++)
        if ((at[i] == 0 && coupled[i] < 0) || (at[i] == 1 && coupled[i] > 0)) {
            step[i] = 0;
            return;
        }
    step[0] = coupled[0];
    step[1] = coupled[1];
}

/* Goes along the step, at most to an edge, and less far until the distance falls. False if it does not. */
static bool descend(int order, const double *controls, const double point[3], double at[2],
                    PatchPoint *best) {
    double step[2];
    newton_step(best, point, at, step);
    if (fabs(step[0]) + fabs(step[1]) < 1e-13)
        return false;
    double length = 1;
    for (int i = 0; i < 2; i++)
        if (step[i] != 0)
            length = fmin(length, (1 + 1e-9) * ((step[i] > 0) - at[i]) / step[i]);
    const double distance = point_distance(best->position, point);
    const int tries = fabs(step[0]) + fabs(step[1]) < 1e-5 ? 1 : HALVINGS;
    for (int halving = 0; halving < tries; halving++) {
        double next[2];
        for (int i = 0; i < 2; i++)
            next[i] = fmin(fmax(at[i] + ldexp(length, -halving) * step[i], 0), 1);
        const PatchPoint there = patch_evaluate(order, controls, next);
        if (point_distance(there.position, point) < distance || length < 1e-6) {
            *best = there;
            at[0] = next[0];
            at[1] = next[1];
            return true;
        }
    }
    return false;
}

double patch_nearest(int order, const double *controls, const double point[3], PatchPoint *nearest) {
    double at[2] = {0};
    double least = INFINITY;
    for (int b = 0; b <= order; b++)
        for (int a = 0; a <= order; a++) {
            const double distance = point_distance(controls + 3 * (a + (order + 1) * b), point);
            if (distance < least) {
                least = distance;
                at[0] = (double)a / order;
                at[1] = (double)b / order;
            }
        }
    *nearest = patch_evaluate(order, controls, at);
    for (int step = 0; step < NEWTON_STEPS; step++)
        if (!descend(order, controls, point, at, nearest))
            break;
    return point_distance(nearest->position, point);
}

static int compare_centres(const void *first, const void *second, void *axis) {
    const Bounds *left = &((const PatchNode *)first)->bounds;
    const Bounds *right = &((const PatchNode *)second)->bounds;
    const int d = *(const int *)axis;
    const double lead = (left->lower[d] + left->upper[d]) - (right->lower[d] + right->upper[d]);
    return (lead > 0) - (lead < 0);
}

static void build(PatchNode *node, PatchNode *leaves, int count) {
    if (count == 1) {
        *node = *leaves;
        return;
    }
    Bounds centres = BOUNDS_EMPTY;
    node->bounds = BOUNDS_EMPTY;
    for (int i = 0; i < count; i++) {
        const Bounds *leaf = &leaves[i].bounds;
        double centre[3];
        for (int d = 0; d < 3; d++)
            centre[d] = between(leaf->lower[d], leaf->upper[d], 0.5);
        bounds_include(&centres, 1, centre);
        bounds_include(&node->bounds, 1, leaf->lower);
        bounds_include(&node->bounds, 1, leaf->upper);
    }
    int axis = 0;
    for (int d = 1; d < 3; d++)
        axis = centres.upper[d] - centres.lower[d] > centres.upper[axis] - centres.lower[axis] ? d : axis;
    qsort_r(leaves, (size_t)count, sizeof *leaves, compare_centres, &axis);
    const int half = count / 2;
    build(node + 1, leaves, half);
    build(node + 2 * half, leaves + half, count - half);
}

PatchTree patch_tree_create(int order, int count, const double *controls) {
    const size_t point_count = (size_t)patch_point_count(order);
    SCOPED PatchNode *leaves = NEW(PatchNode, count);
    for (int i = 0; i < count; i++) {
        leaves[i].controls = controls + 3 * point_count * i;
        leaves[i].bounds = bounds_of(point_count, leaves[i].controls);
    }
    PatchTree tree = {order, count, NEW(PatchNode, 2 * count)};
    build(tree.nodes, leaves, count);
    return tree;
}

void patch_tree_destroy(PatchTree *tree) {
    free(tree->nodes);
    tree->nodes = NULL;
}

static double distance_to_box(const Bounds *bounds, const double point[3]) {
    double outside[3];
    for (int d = 0; d < 3; d++) {
        const double below = bounds->lower[d] - point[d];
        const double above = point[d] - bounds->upper[d];
        outside[d] = below > 0 ? below : above > 0 ? above : 0;
    }
    return point_norm(outside);
}

/* A patch never counts as nearer than its box, even by rounding, so that skipping a box changes nothing. */
static double search(int order, const PatchNode *node, int count, const double point[3], double to_box,
                     double limit) {
    if (!(to_box < limit))
        return limit;
    if (count == 1) {
        PatchPoint nearest;
        return fmin(limit, fmax(to_box, patch_nearest(order, node->controls, point, &nearest)));
    }
    const int counts[2] = {count / 2, count - count / 2};
    const PatchNode *halves[2] = {node + 1, node + 2 * counts[0]};
    const double to_halves[2] = {distance_to_box(&halves[0]->bounds, point),
                                 distance_to_box(&halves[1]->bounds, point)};
    const int nearer = to_halves[1] < to_halves[0];
    limit = search(order, halves[nearer], counts[nearer], point, to_halves[nearer], limit);
    return search(order, halves[!nearer], counts[!nearer], point, to_halves[!nearer], limit);
}

double patch_tree_distance(const PatchTree *tree, const double point[3], double limit) {
    return search(tree->order, tree->nodes, tree->count, point, distance_to_box(&tree->nodes->bounds, point),
                  limit);
}
