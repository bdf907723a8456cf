#include "host/mesh/turn.h"

#include <string.h>

#include "host/base/points.h"

static int old_node(const Turn *turn, int order, int node) {
    const int n = order + 1;
    const int strides[3] = {1, n, n * n};
    int old = 0;
    for (int d = 0; d < 3; d++, node /= n)
        old += strides[turn->source[d]] * (turn->reversed[d] ? order - node % n : node % n);
    return old;
}

void reorient_element(Draft *draft, LocalIndex element, const Turn *turn) {
    DraftElement *turned = &draft->elements[element];
    const DraftElement old = *turned;
    for (int corner = 0; corner < CORNERS; corner++)
        turned->vertices[corner] = old.vertices[old_node(turn, 1, corner)];
    for (int side = 0; side < SIDES; side++)
        turned->sides[side] = old.sides[2 * turn->source[side / 2] + (side % 2 != turn->reversed[side / 2])];

    const int order = draft->mesh.geometry_order;
    double *nodes = mesh_element_nodes(&draft->mesh, element);
    double old_nodes[MAX_FACE_NODES * (MESH_MAX_ORDER + 1)][3];
    memcpy(old_nodes, nodes, hexahedron_node_count(order) * sizeof old_nodes[0]);
    for (int node = 0; node < hexahedron_node_count(order); node++)
        memcpy(nodes + 3 * node, old_nodes[old_node(turn, order, node)], sizeof old_nodes[0]);
}

/* Unit vectors from the middle of each side to the middle of the opposite one. */
static void element_directions(const Mesh *mesh, LocalIndex element, double directions[3][3]) {
    double corners[CORNERS][3];
    mesh_element_corners(mesh, element, corners);
    for (int d = 0; d < 3; d++) {
        double sum[3] = {0};
        for (int corner = 0; corner < CORNERS; corner++)
            for (int axis = 0; axis < 3; axis++)
                sum[axis] += (corner >> d & 1) ? corners[corner][axis] : -corners[corner][axis];
        for (int axis = 0; axis < 3; axis++)
            directions[d][axis] = sum[axis] / point_norm(sum);
    }
}

/* False if the element is best as it is. */
static bool best_rotation(double directions[3][3], Turn *best) {
    /* Even permutations first. A later rotation must win clearly, so that rounding decides no tie. */
    static const int permutations[6][3] = {{0, 1, 2}, {1, 2, 0}, {2, 0, 1}, {0, 2, 1}, {2, 1, 0}, {1, 0, 2}};
    const double margin = 1.234e-6;
    double best_score = directions[0][0] + directions[1][1] + directions[2][2];
    bool turns = false;
    for (int p = 0; p < 6; p++)
        for (int flips = 0; flips < 4; flips++) {
            Turn turn = {.reversed = {flips & 1, flips >> 1, (flips == 1 || flips == 2) != (p >= 3)}};
            double score = 0;
            for (int d = 0; d < 3; d++) {
                turn.source[d] = permutations[p][d];
                score += (turn.reversed[d] ? -1 : 1) * directions[turn.source[d]][d];
            }
            if (score > best_score + margin) {
                best_score = score;
                *best = turn;
                turns = true;
            }
        }
    return turns;
}

void turn_towards_axes(Draft *draft) {
    for (LocalIndex element = 0; element < draft->mesh.count; element++) {
        double directions[3][3];
        Turn turn;
        element_directions(&draft->mesh, element, directions);
        if (best_rotation(directions, &turn))
            reorient_element(draft, element, &turn);
    }
}
