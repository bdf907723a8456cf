/* Subcell blending within the CPU's volume pass. */
#include "kernels/cpu/planes.h"
#include "kernels/models/subcells/fluxes.h"

void IN_PRECISION(solve_strong_jumps)(const Element *pack, int direction, int plane, FaceWork *work) {
    const Sweep sweep = plane_sweep(pack, direction, plane);
    mask has_strong = splat(0) > splat(1);
    for (int i = 0; i < 2 * pack->n; i++)
        has_strong |= jump_is_strong(&work[i].problem);
    if (!any(has_strong))
        return;
    const Gas gas = *pack->gas;
    for (int i = 0; i < 2 * pack->n; i++)
        work[i].waves = riemann_hllc_waves(&gas, &work[i].problem);
    for (int i = 0; i < 2 * pack->n; i++) {
        const mask is_strong = jump_is_strong(&work[i].problem);
        Conserved flux = riemann_hllc(&gas, &work[i].problem, work[i].waves);
        real *stored = lines_at(sweep.faces, 0, i, 0) + FACE_RIEMANN;
        UNROLLED (v, VARIABLES)
            stored[v] = choose(is_strong, work[i].area * CONSERVED_AT(flux, v), stored[v]);
    }
}

/* They follow the sweeps in the scratch. */
KERNEL_FUNCTION SubcellLines plane_subcells(const Element *element) {
    const int n = element->n;
    real *cells = pack_scratch(element) + (ptrdiff_t)(n + 2) * plane_size(n);
    return (SubcellLines){{cells, 1, VARIABLES * n, VARIABLES, 0},
                          {cells + (ptrdiff_t)VARIABLES * (n + 2) * n, 1, VARIABLES * n, VARIABLES, 0}};
}

/* Three short loops, as on the faces, so that the processor does not wait on every root and division. */
KERNEL_FUNCTION void correct_plane(const Element *element, Shape shape, int direction, int plane) {
    const int n = element->n;
    const Sweep sweep = plane_sweep(element, direction, plane);
    const SubcellLines lines = plane_subcells(element);
    load_subcells(element, &sweep, shape, lines);
    SubcellEdge edges[MAX_N];
    Waves waves[MAX_N];
    for (int index = 1; index < n; index++) {
        for (int a = 0; a < n; a++)
            edges[a] = subcell_edge(element, shape, sweep.bundle, lines.cells, index, a, 0);
        for (int a = 0; a < n; a++)
            waves[a] = riemann_hllc_waves(element->gas, &edges[a].problem);
        for (int a = 0; a < n; a++)
            correct_edge(element, sweep.bundle, lines, &edges[a], waves[a], index, a, 0);
    }
}

void IN_PRECISION(find_corrections)(const Element *pack, int direction, int plane) {
    /* Copies, which the compiler knows that no store can change. */
    const Domain domain = *pack->domain;
    Element element = *pack;
    element.domain = &domain;
    element.gas = &domain.gas;
    if (element_shape(&element) == SHAPE_CURVED)
        correct_plane(&element, SHAPE_CURVED, direction, plane);
    else
        correct_plane(&element, SHAPE_AFFINE, direction, plane);
}

void IN_PRECISION(add_corrections)(const Element *pack, int direction, int plane) {
    const Element element = *pack;
    add_corrections(&element, (Bundle){direction, plane, 1}, plane_subcells(&element).edges);
}
