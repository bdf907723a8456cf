#include "host/monitors/fields/vtk_cells.h"

enum { VTK_LAGRANGE_QUADRILATERAL = 70, VTK_LAGRANGE_HEXAHEDRON = 72 };

/* Corners, edges, faces and the inside, in VTK's order. Along each direction a piece lies at the start (0),
 * at the end (1), or between them (-). */
static const char quadrilateral[] = "000 100 110 010  -00 1-0 -10 0-0  --0";
static const char hexahedron[] = "000 100 110 010 001 101 111 011  "
                                 "-00 1-0 -10 0-0 -01 1-1 -11 0-1 00- 10- 11- 01-  "
                                 "0-- 1-- -0- -1- --0 --1  ---";

int vtk_cell_type(int dimensions) {
    return dimensions == 2 ? VTK_LAGRANGE_QUADRILATERAL : VTK_LAGRANGE_HEXAHEDRON;
}

void vtk_cell_nodes(int dimensions, int order, int *nodes) {
    for (const char *piece = dimensions == 2 ? quadrilateral : hexahedron; *piece; piece += 3) {
        while (*piece == ' ')
            piece++;
        int first[3];
        int last[3];
        for (int d = 0; d < 3; d++) {
            first[d] = piece[d] == '-' ? 1 : (piece[d] - '0') * order;
            last[d] = piece[d] == '-' ? order - 1 : first[d];
        }
        for (int k = first[2]; k <= last[2]; k++)
            for (int j = first[1]; j <= last[1]; j++)
                for (int i = first[0]; i <= last[0]; i++)
                    *nodes++ = i + (order + 1) * (j + (order + 1) * k);
    }
}
