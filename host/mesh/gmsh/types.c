#include "host/mesh/gmsh/types.h"

#include "host/base/memory.h"

enum { LISTED_ORDERS = 10 };

typedef struct {
    const char *plural;
    int dimension, corners, edges;
    int complete[LISTED_ORDERS];   /* type numbers by order, from 1 */
    int edges_only[LISTED_ORDERS]; /* likewise */
} Family;

static const Family families[GMSH_FAMILIES] = {
    {"points", 0, 1, 0, {15}, {0}},
    {"lines", 1, 2, 1, {1, 8, 26, 27, 28, 62, 63, 64, 65, 66}, {0}},
    {"triangles", 2, 3, 3, {2, 9, 21, 23, 25, 42, 43, 44, 45, 46}, {0, 0, 20, 22, 24}},
    {"quadrilaterals", 2, 4, 4, {3, 10, 36, 37, 38, 47, 48, 49, 50, 51}, {0, 16, 39, 40, 41}},
    {"tetrahedra", 3, 4, 6, {4, 11, 29, 30, 31, 71, 72, 73, 74, 75}, {0, 0, 137, 32, 33}},
    {"pyramids", 3, 5, 8, {7, 14, 118, 119, 120, 121, 122, 123, 124}, {0, 19, 125, 126, 127}},
    {"prisms", 3, 6, 9, {6, 13, 90, 91, 106, 107, 108, 109, 110}, {0, 18, 111, 112, 113}},
    {"hexahedra", 3, 8, 12, {5, 12, 92, 93, 94, 95, 96, 97, 98}, {0, 17, 99, 100, 101}},
};

static int complete_node_count(GmshFamily family, int n) {
    const int triangle = n * (n + 1) / 2;
    const int counts[GMSH_FAMILIES] = {
        1, n, triangle, n * n, triangle * (n + 2) / 3, triangle * (2 * n + 1) / 3, triangle * n, n * n * n};
    return counts[family];
}

bool gmsh_type(int64_t number, GmshType *type) {
    for (int order = 1; number > 0 && order <= LISTED_ORDERS; order++)
        for (GmshFamily f = GMSH_POINT; f < GMSH_FAMILIES; f++) {
            const Family *family = &families[f];
            const bool edges_only = family->edges_only[order - 1] == number;
            if (!edges_only && family->complete[order - 1] != number)
                continue;
            const int on_edges = family->corners + family->edges * (order - 1);
            *type = (GmshType){f, family->dimension, order,
                               edges_only ? on_edges : complete_node_count(f, order + 1), edges_only};
            return true;
        }
    return false;
}

const char *gmsh_family_plural(GmshFamily family) {
    return families[family].plural;
}

/* Gmsh lists corners, edges and faces, and then the inside as an element two orders lower. Places are linear
 * in i, j and k, so a step along an edge is a fixed difference. Each function returns the end of its list. */
static int *list_edge(int start, int end, int order, int *places) {
    for (int i = 1; i < order; i++)
        *places++ = start + (end - start) / order * i;
    return places;
}

static int *list_quadrilateral(int origin, int step_a, int step_b, int order, int *places) {
    for (; order > 0; order -= 2, origin += step_a + step_b) {
        const int corners[4] = {origin, origin + order * step_a, origin + order * (step_a + step_b),
                                origin + order * step_b};
        for (int corner = 0; corner < 4; corner++)
            *places++ = corners[corner];
        for (int edge = 0; edge < 4; edge++)
            places = list_edge(corners[edge], corners[(edge + 1) % 4], order, places);
    }
    if (order == 0)
        *places++ = origin;
    return places;
}

static void list_hexahedron(int order, int *places) {
    static const int edges[12][2] = {{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 5}, {2, 3},
                                     {2, 6}, {3, 7}, {4, 5}, {4, 7}, {5, 6}, {6, 7}};
    /* A face's first corner, and its two neighbours. */
    static const int faces[6][3] = {{0, 3, 1}, {0, 1, 4}, {0, 4, 3}, {1, 2, 5}, {2, 3, 6}, {4, 5, 7}};
    const int n = order + 1;
    const int unit_cube[8] = {0, 1, 1 + n, n, n * n, 1 + n * n, 1 + n + n * n, n + n * n};
    int origin = 0;
    for (; order > 0; order -= 2, origin += unit_cube[6]) {
        const int *corners = places;
        for (int corner = 0; corner < 8; corner++)
            *places++ = origin + order * unit_cube[corner];
        for (int edge = 0; edge < COUNT_OF(edges); edge++)
            places = list_edge(corners[edges[edge][0]], corners[edges[edge][1]], order, places);
        for (int face = 0; face < COUNT_OF(faces); face++) {
            const int step_a = unit_cube[faces[face][1]] - unit_cube[faces[face][0]];
            const int step_b = unit_cube[faces[face][2]] - unit_cube[faces[face][0]];
            places = list_quadrilateral(corners[faces[face][0]] + step_a + step_b, step_a, step_b, order - 2,
                                        places);
        }
    }
    if (order == 0)
        *places = origin;
}

void gmsh_node_places(const GmshType *type, int *places) {
    if (type->family == GMSH_HEXAHEDRON)
        list_hexahedron(type->order, places);
    else
        list_quadrilateral(0, 1, type->order + 1, type->order, places);
}
