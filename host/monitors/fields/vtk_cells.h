/* VTK's Lagrange quadrilaterals and hexahedra. */
#pragma once

/* VTK's number for the cell type of 2 or 3 dimensions. */
int vtk_cell_type(int dimensions);

/* Fills nodes[(order + 1)^dimensions]. nodes[m] is where VTK's node m lies on the cell's grid, as i + (order
 * + 1) (j + (order + 1) k). This is the order of VTK 9, which VTKHDF always has; XML files before version 2.1
 * swap the last two edges. */
void vtk_cell_nodes(int dimensions, int order, int *nodes);
