/* Positions and metric terms of one element, computed on demand. */
#pragma once

#include "host/mesh/mesh.h"
#include "host/scheme/basis.h"
#include "kernels/api/domain.h"

/* points: [k][j][i][3] at the tensor product of `count` reference coordinates. */
void geometry_points(const Mesh *mesh, LocalIndex element, int count, const double *coordinates,
                     double *points);

/* The same, for the element as order basis->order holds it: geometry of a degree above basis->n is cut to
 * that. points: [k][j][i][3] at the solution points. */
void geometry_solution_points(const Mesh *mesh, LocalIndex element, const Basis *basis, double *points);

/* points: [a + n b][3] at the flux points of one side. */
void geometry_face_points(const Mesh *mesh, LocalIndex element, int side, const Basis *basis, double *points);

Shape geometry_shape(const Mesh *mesh, LocalIndex element);

typedef struct {
    double metric[3][3]; /* Ja^d */
    double jacobian;
} PointMetrics;

/* For an element that is not curved. */
PointMetrics geometry_affine_metrics(const Mesh *mesh, LocalIndex element);

/* In curl form, so that uniform flow stays uniform. at_solution: [n^3]. at_flux, which may be NULL:
 * Ja^d as [d][k][j][i][3], with n + 1 points along d. Affine elements work too. */
void geometry_metrics(const Mesh *mesh, LocalIndex element, const Basis *basis, PointMetrics *at_solution,
                      double *at_flux);

/* metrics: [a + n b][3], Ja^d at the flux points of one side, in curl form. It points inward on an even side.
 */
void geometry_face_metrics(const Mesh *mesh, LocalIndex element, int side, const Basis *basis,
                           double (*metrics)[3]);
