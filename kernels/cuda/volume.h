/* The volume pass on the GPU. Scratch holds the derivatives of all three directions but the states of only
 * one, which are interpolated twice: that lets two elements of order 7 share an A100's multiprocessor. State,
 * register and faces are touched only in runs of neighbouring addresses. */
#pragma once

#include "kernels/cuda/tile.h"
#include "kernels/step/stress.h"

struct VolumeTiles {
    Tile viscous[3];
    Tile divergence; /* over viscous[0], which is spent by then */
    int states_start, size;
};

/* Where the pass keeps its arrays in scratch, for n points along a line. */
LAYOUT_FUNCTION VolumeTiles volume_tiles(int n) {
    VolumeTiles tiles = {};
    int largest_variable = 0;
    for (int d = 0; d < 3; d++) {
        tiles.viscous[d] = line_tile(n, d, n + 1);
        if (tiles.viscous[d].variable > largest_variable)
            largest_variable = tiles.viscous[d].variable;
    }
    tiles.divergence = line_tile(n, 0, n);
    const int divergence_size = VARIABLES * tiles.divergence.variable;
    const int first_size = VISCOUS_VARIABLES * tiles.viscous[0].variable;
    tiles.viscous[1].start = divergence_size > first_size ? divergence_size : first_size;
    tiles.viscous[2].start = tiles.viscous[1].start + VISCOUS_VARIABLES * tiles.viscous[1].variable;
    tiles.states_start = tiles.viscous[2].start + VISCOUS_VARIABLES * tiles.viscous[2].variable;
    tiles.size = tiles.states_start + VARIABLES * largest_variable;
    return tiles;
}

/* The reals of scratch that volume_pass needs. */
static int volume_scratch(int n) {
    return volume_tiles(n).size;
}

#ifdef DSEM_N
/* Each thread keeps the state of its few points in registers. */
constexpr int OWN_POINTS = (DSEM_N * DSEM_N * DSEM_N + TEAM_LIMIT - 1) / TEAM_LIMIT;
#define FOR_EACH_OWN_POINT(own, point)                                                                       \
    UNROLLED (own, OWN_POINTS)                                                                               \
        if (const int point = team_member() + own * TEAM_LIMIT; point < DSEM_N * DSEM_N * DSEM_N)
#endif

/* One copy of the code serves all three, which suits the instruction cache. */
#define FOR_EACH_DIRECTION(d) NOT_UNROLLED for (int d = 0; d < 3; d++)

struct Volume {
    const Element *element;
    real *scratch;
    VolumeTiles tiles;
#ifdef DSEM_N
    Conserved own[OWN_POINTS];
#endif
};

/* The stress and the face fluxes need all the registers, so the state is read anew after them, from the
 * cache. Points that are not read are cleared, or their old values would be carried along. */
KERNEL_FUNCTION void take_own_points([[maybe_unused]] Volume *volume, [[maybe_unused]] bool are_needed) {
#ifdef DSEM_N
    UNROLLED (own, OWN_POINTS)
        volume->own[own] = {};
    FOR_EACH_OWN_POINT (own, point)
        if (are_needed)
            volume->own[own] = element_conserved(volume->element, point);
#endif
}

/* Chosen by value, since an index that is not constant would put the tiles in local memory. */
KERNEL_FUNCTION Tile viscous_tile(const Volume *volume, int d) {
    const Tile *tiles = volume->tiles.viscous;
#define OF_DIRECTION(member) (d == 0 ? +tiles[0].member : (d == 1 ? +tiles[1].member : +tiles[2].member))
    return {OF_DIRECTION(start), OF_DIRECTION(variable), OF_DIRECTION(i), OF_DIRECTION(j), OF_DIRECTION(k)};
#undef OF_DIRECTION
}

/* Leaves the conserved state, and if asked the viscous flux, at the flux points of direction d. */
KERNEL_FUNCTION Sweep begin_sweep(const Volume *volume, int d, bool with_viscous) {
    const Element *element = volume->element;
    Tile tile = viscous_tile(volume, d);
    Sweep sweep = {};
    sweep.bundle = whole_bundle(element, d);
    sweep.viscous = tile_lines(volume->scratch, tile, d);
    tile.start = volume->tiles.states_start;
    sweep.states = tile_lines(volume->scratch, tile, d);
#ifdef DSEM_N
    FOR_EACH_OWN_POINT (own, point)
        conserved_store(tile_point(volume->scratch, tile, DSEM_N, point), tile.variable, volume->own[own]);
#else
    FOR_EACH_3D (i, element->n, j, element->n, k, element->n)
        conserved_store(volume->scratch + tile_offset(tile, i, j, k), tile.variable,
                        element_conserved(element, element_point(element, i, j, k)));
#endif
    team_barrier();
    lines_apply(element, LINE_INTERPOLATE, element->to_flux, sweep.bundle, VARIABLES, sweep.states,
                sweep.states, 0);
    if (with_viscous)
        lines_apply(element, LINE_INTERPOLATE, element->to_flux, sweep.bundle, VISCOUS_VARIABLES,
                    sweep.viscous, sweep.viscous, 0);
    team_barrier();
    return sweep;
}

/* The two faces come first, so that few warps hold both kinds of point. */
KERNEL_FUNCTION int flux_point_of_layer(int n, int layer) {
    return layer < 2 ? layer * n : layer - 1;
}

KERNEL_FUNCTION FacePoint sweep_face_point(const Element *element, int d, int end, int a, int b,
                                           Conserved inside) {
    const int side = 2 * d + end;
    return face_point(element, face_is_boundary(element, side), side, a, b, inside);
}

/* Leaves the derivatives of velocity and theta along reference direction d in that direction's viscous
 * tile. */
KERNEL_FUNCTION void find_derivatives(const Volume *volume, int d) {
    const Element *element = volume->element;
    const int n = element->n;
    const Sweep sweep = begin_sweep(volume, d, false);
    const int step = sweep.states.variable;
    FOR_EACH_3D (a, n, b, n, layer, n + 1) {
        real *values = lines_at(sweep.states, flux_point_of_layer(n, layer), a, b);
        const Conserved conserved = conserved_load(values, step);
        const State state = layer < 2 ? sweep_face_point(element, d, layer, a, b, conserved).face
                                      : state_of(element->gas, conserved);
        vector_store(values + VELOCITY * step, step, state.velocity);
        values[THETA * step] = state.theta;
    }
    team_barrier();
    sweep_derivatives(element, &sweep);
}

/* Lets `change` work on each point's derivatives, in registers. A thread always gets the same points. */
template <typename Change> KERNEL_FUNCTION void change_derivatives(const Volume *volume, Change change) {
    const Tile *tiles = volume->tiles.viscous;
    const int n = volume->element->n;
    FOR_EACH_3D (i, n, j, n, k, n) {
        real values[3][VISCOUS_VARIABLES];
        real *const along[3] = {values[0], values[1], values[2]};
        UNROLLED (d, 3)
            UNROLLED (v, VISCOUS_VARIABLES)
                values[d][v] = volume->scratch[tile_offset(tiles[d], i, j, k) + v * tiles[d].variable];
        change(element_point(volume->element, i, j, k), along);
        UNROLLED (d, 3)
            UNROLLED (v, VISCOUS_VARIABLES)
                volume->scratch[tile_offset(tiles[d], i, j, k) + v * tiles[d].variable] = values[d][v];
    }
}

/* A closure needs the registers that the metric terms would hold, so they are applied before and after it. */
KERNEL_FUNCTION void find_any_stresses(const Volume *volume, bool is_last_stage) {
    const Element *element = volume->element;
    change_derivatives(volume, [&](int point, real *const along[3]) {
        const PointMetric metric = point_metric_at(element, element_shape(element), point);
        const Gradients gradients = physical_gradients(SHAPE_AFFINE, &metric, along, 1);
        UNROLLED (axis, 3) {
            UNROLLED (v, 3)
                along[axis][v] = gradients.velocity[v].at[axis];
            along[axis][VISCOUS_THETA] = gradients.theta.at[axis];
        }
    });
    change_derivatives(volume, [&](int point, real *const along[3]) {
        const PointMetric unit = {{{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}, 1};
        point_stress(element, SHAPE_CARTESIAN, &unit, false, is_last_stage, point, along, 1);
    });
    change_derivatives(volume, [&](int point, real *const along[3]) {
        const PointMetric metric = point_metric_at(element, element_shape(element), point);
        UNROLLED (v, VISCOUS_VARIABLES) {
            const Vector flux = {{along[0][v], along[1][v], along[2][v]}};
            UNROLLED (d, 3)
                along[d][v] = contravariant(SHAPE_AFFINE, &metric, d, flux);
        }
    });
}

KERNEL_FUNCTION void find_plain_stresses(const Volume *volume) {
    const Element *element = volume->element;
    change_derivatives(volume, [&](int point, real *const along[3]) {
        const PointMetric metric = point_metric_at(element, element_shape(element), point);
        if (element_shape(element) == SHAPE_CARTESIAN)
            point_stress(element, SHAPE_CARTESIAN, &metric, true, false, point, along, 1);
        else
            point_stress(element, SHAPE_AFFINE, &metric, true, false, point, along, 1);
    });
}

/* The pointwise phases of sweeps.h, run in one go over registers. The viscous part is stored before the
 * Riemann solver starts, since the two together would spill. */
KERNEL_FUNCTION void find_face_flux(const Element *element, Sweep sweep, int end, int a, int b) {
    const Domain *domain = element->domain;
    const int d = sweep.bundle.direction;
    const int step = sweep.states.variable;
    real *stored = lines_at(sweep.states, end * element->n, a, b);
    const FacePoint point = sweep_face_point(element, d, end, a, b, conserved_load(stored, step));
    const FaceMetric metric = face_metric_at(element, element_shape(element), 2 * d + end, a, b);

    real face_work[FACE_WORK_VALUES] = {};
    real values[VARIABLES];
    sweep.states = {values, 1, 0, 0, 0};
    sweep.faces = {face_work, 1, 0, 0, 0};
    state_store(values, 1, point.face);
    if (domain->viscous)
        face_penalty_store(element, &sweep, end, a, b, metric.area, &point);
    face_flux(element, &sweep, domain->viscous, end, a, b);
    conserved_store(stored, step, conserved_load(values, 1));

    /* Read again, since keeping it would spill. */
    const FaceMetric again = face_metric_at(element, element_shape(element), 2 * d + end, a, b);
    const RiemannProblem problem = face_problem(&point, end, again.normal);
    const Conserved flux = riemann_flux(face_solver(domain, &problem), element->gas, problem.left,
                                        problem.right, problem.normal);
    UNROLLED (v, VARIABLES)
        stored[v * step] = again.area * CONSERVED_AT(flux, v) + (v ? stored[v * step] : 0);
}

KERNEL_FUNCTION void find_interior_flux(const Element *element, Sweep sweep, int m, int a, int b) {
    const int step = sweep.states.variable;
    real *stored = lines_at(sweep.states, m, a, b);
    real values[VARIABLES];
    sweep.states = {values, 1, 0, 0, 0};
    state_store(values, 1, state_of(element->gas, conserved_load(stored, step)));
    interior_flux(element, &sweep, element_shape(element), element->domain->viscous, m, a, b);
    conserved_store(stored, step, conserved_load(values, 1));
}

/* Forms the fluxes along direction d, and adds their derivative to the divergence tile. */
KERNEL_FUNCTION void add_divergence(Volume *volume, int d) {
    const Element *element = volume->element;
    const int n = element->n;
    const Sweep sweep = begin_sweep(volume, d, element->domain->viscous);
    FOR_EACH_3D (a, n, b, n, end, 2)
        find_face_flux(element, sweep, end, a, b);
    /* Skipping two layers starts the interior on the threads that had no face. */
    FOR_EACH_3D (a, n, b, n, layer, n + 1)
        if (layer >= 2)
            find_interior_flux(element, sweep, layer - 1, a, b);
    take_own_points(volume, d < 2);
    team_barrier();
    const Lines sum = tile_lines(volume->scratch, volume->tiles.divergence, d);
    if (d == 0)
        lines_apply(element, LINE_DIFFERENTIATE, element->derivative, sweep.bundle, VARIABLES, sweep.states,
                    sum, 0);
    else
        lines_apply(element, LINE_ACCUMULATE, element->derivative, sweep.bundle, VARIABLES, sweep.states, sum,
                    1);
    team_barrier();
}

/* Sets the Runge-Kutta register to `keep` times itself plus that divergence. */
KERNEL_FUNCTION void store_register(const Volume *volume, scalar keep) {
    const Element *element = volume->element;
    const Tile tile = volume->tiles.divergence;
    real *residual = element_rows(element, element->domain->residual, VARIABLES);
    FOR_EACH (point, element_points(element)) {
        Conserved sum = conserved_load(tile_point(volume->scratch, tile, element->n, point), tile.variable);
        if (keep != 0)
            UNROLLED (v, VARIABLES)
                CONSERVED_AT(sum, v) += keep * residual[v * element->stride + point];
        conserved_store(residual + point, element->stride, sum);
    }
}

/* Forms one element's fluxes, adds their divergence to the register, and writes its half of the viscous face
 * fluxes. */
KERNEL_FUNCTION void volume_pass(const Element *element, const StageArgs *args, real *scratch) {
#ifdef DSEM_N
    constexpr VolumeTiles tiles = volume_tiles(DSEM_N);
    Volume volume = {element, scratch, tiles, {}};
#else
    Volume volume = {element, scratch, volume_tiles(element->n)};
#endif
    if (element->domain->viscous) {
        take_own_points(&volume, true);
        FOR_EACH_DIRECTION (d)
            find_derivatives(&volume, d);
        if (stress_is_plain(element->domain))
            find_plain_stresses(&volume);
        else
            find_any_stresses(&volume, args->is_last);
    }
    take_own_points(&volume, true);
    FOR_EACH_DIRECTION (d)
        add_divergence(&volume, d);
    store_register(&volume, SCALAR(args->keep));
}
