/* The update pass on the GPU. The neighbours' fluxes and the new state go through scratch, so that memory is
 * touched only in runs of neighbouring addresses. */
#pragma once

#include "kernels/cuda/tile.h"
#include "kernels/step/update.h"

/* An odd pitch keeps the lines of every direction mostly in different banks. */
LAYOUT_FUNCTION Tile update_tile(int n) {
    const int pitch = n | 1;
    return {SIDES * VISCOUS_VARIABLES * n * n, variable_step(n, pitch * n * n), 1, pitch, pitch * n};
}

/* The reals of scratch that update_element needs. */
static int update_scratch(int n) {
    return update_tile(n).start + VARIABLES * update_tile(n).variable;
}

/* Advances one element's state by a stage, and writes its new face states. */
KERNEL_FUNCTION void update_element(Element *element, const StageArgs *args, real *scratch) {
    const Domain *domain = element->domain;
    const int n = element->n;
    const Tile tile = update_tile(n);
    element->face_scratch = scratch;
    if (domain->viscous)
        faces_fetch(element, FACE_FLUXES);
    advance_points(element, args, element_shape(element), domain->viscous, has_sources(domain));
    /* Each thread reads back the points that it has just written. */
    FOR_EACH_3D (i, n, j, n, k, n)
        conserved_store(scratch + tile_offset(tile, i, j, k), tile.variable,
                        element_conserved(element, element_point(element, i, j, k)));
    team_barrier();
    UNROLLED (d, 3) {
        const Bundle bundle = whole_bundle(element, d);
        lines_apply(element, LINE_ENDS, element->to_flux, bundle, VARIABLES, tile_lines(scratch, tile, d),
                    faces_own(element, FACE_STATES, bundle), 0);
    }
}
