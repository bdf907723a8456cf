/* Makes a multiscale model vanish on no-slip walls, where there are no fluctuations to carry a flux. */
#pragma once

#include "kernels/scheme/face_access.h"

/* For each side, 1 in the lanes where it is a no-slip wall and otherwise 0. */
typedef struct {
    real at[SIDES];
} WallSides;

KERNEL_FUNCTION real side_is_no_slip(const Element *element, int side) {
    real is_wall = splat(0);
    FOR_EACH_LANE (lane)
        LANE(is_wall, lane) = boundary_is_no_slip(element_across(element, lane, side).type) ? 1 : 0;
    return is_wall;
}

KERNEL_FUNCTION WallSides wall_sides(const Element *element) {
    WallSides sides;
    UNROLLED (side, SIDES)
        sides.at[side] = face_is_boundary(element, side) ? side_is_no_slip(element, side) : splat(0);
    return sides;
}

/* The factor on an eddy viscosity at solution point (i, j, k). */
KERNEL_FUNCTION real wall_ramp(const Element *element, const WallProfiles *walls, const WallSides *sides,
                               int i, int j, int k) {
    const int index[3] = {i, j, k};
    real factor = splat(1);
    UNROLLED (side, SIDES)
        if (face_is_boundary(element, side)) {
            const real ramp =
                ((const real *)walls->ramp)[side % 2 ? element->n - 1 - index[side / 2] : index[side / 2]];
            factor *= choose(sides->at[side] > 0, ramp, splat(1));
        }
    return factor;
}

/* Takes the subgrid flux's value on each wall out of it. The flux must be complete: barrier first. */
COLD_FUNCTION void subgrid_clear_walls(const Element *element, const WallProfiles *walls) {
    const int n = element->n;
    const Field *subgrid = &element->domain->closure.subgrid_flux;
    for (int side = 0; side < SIDES; side++) {
        if (!face_is_boundary(element, side))
            continue;
        const real is_wall = side_is_no_slip(element, side);
        const Lines lines = point_lines(element, whole_bundle(element, side / 2),
                                        element_field(element, subgrid), subgrid->stride);
        const int step = side % 2 ? -lines.along : lines.along;
        FOR_EACH_3D (a, n, b, n, v, SUBGRID_FLUXES) {
            real *line = lines_at(lines_from_variable(lines, v), side % 2 * (n - 1), a, b);
            real on_wall = splat(0);
            for (int i = 0; i < n; i++)
                on_wall += ((const real *)walls->value)[i] * line[i * step];
            for (int i = 0; i < n; i++)
                line[i * step] -= is_wall * on_wall * ((const real *)walls->bump)[i];
        }
        team_barrier();
    }
}
