/* Loads on boundaries. They are the step's own numerical fluxes, but of the present state and not of the last
 * stage, so that they depend on nothing that a checkpoint lacks. */
#pragma once

#include "kernels/models/wall/face.h"
#include "kernels/monitors/forces/arguments.h"
#include "kernels/scheme/gradients.h"
#include "kernels/scheme/totals.h"
#include "kernels/step/stress.h"

KERNEL_FUNCTION void inviscid_loads(const Element *element, const BoundaryLoadsArgs *args, int side,
                                    const FacePoint *point, Vector normal, real loads[LOAD_VALUES]) {
    const real sign = outward_sign(side);
    const Vector outward = vector_scale(sign, normal);
    const Conserved flux =
        riemann_flux(element->domain->riemann, element->gas, side % 2 ? point->inside : point->outer,
                     side % 2 ? point->outer : point->inside, normal);
    const real mass_flux = sign * flux.density;
    /* What is left of the momentum flux without the part that the mass carries. */
    Vector force = vector_scale(sign, flux.momentum);
    force = vector_step(force, -mass_flux, point->face.velocity);
    force = vector_step(force, splat(-args->reference_pressure), outward);
    vector_store(loads + LOAD_PRESSURE_FORCE, 1, force);
    loads[LOAD_PRESSURE] = dot(force, outward);
    loads[LOAD_MASS_FLUX] = mass_flux;
    loads[LOAD_TEMPERATURE] = state_temperature(element->gas, point->face);
}

/* `own` is the element's contravariant viscous flux on the face. */
KERNEL_FUNCTION void viscous_loads(const Element *element, int side, int a, int b, const FacePoint *point,
                                   SurfaceFlux own, real loads[LOAD_VALUES]) {
    const FaceMetric metric = face_metric_at(element, element_shape(element), side, a, b);
    const SurfaceFlux penalty =
        viscous_penalty(element->gas, metric.area * element->values[ELEMENT_PENALTY + side],
                        point->face.theta, point->inside, point->target);
    const SurfaceFlux flux = boundary_viscous_flux(element, side, a, b, viscous_share(side, own, penalty));
    const Vector force = vector_scale(-1 / metric.area, flux.traction);
    vector_store(loads + LOAD_VISCOUS_FORCE, 1, force);
    vector_store(loads + LOAD_SHEAR, 1, vector_tangential(force, metric.normal));
    loads[LOAD_HEAT_FLUX] = -flux.conduction / metric.area;
}

KERNEL_FUNCTION void add_modelled_loads(const Element *element, ModelledWall wall, real loads[LOAD_VALUES]) {
    UNROLLED (axis, 3) {
        loads[LOAD_VISCOUS_FORCE + axis] += wall.force.at[axis] / loads[LOAD_AREA];
        loads[LOAD_SHEAR + axis] += wall.force.at[axis] / loads[LOAD_AREA];
    }
    loads[LOAD_HEAT_FLUX] += wall.heat / loads[LOAD_AREA];
    loads[LOAD_TEMPERATURE] = choose(
        wall.is_modelled, SCALAR(element->gas->temperature_per_theta) * wall.theta, loads[LOAD_TEMPERATURE]);
}

KERNEL_FUNCTION void face_point_loads(const Element *element, const BoundaryLoadsArgs *args, Lines viscous,
                                      int side, int a, int b) {
    const int n = element->n;
    const FaceMetric metric = face_metric_at(element, element_shape(element), side, a, b);
    Conserved inside;
    UNROLLED (v, VARIABLES)
        CONSERVED_AT(inside, v) = face_published(element, FACE_STATES, side, v, a, b);
    const FacePoint point = face_point(element, true, side, a, b, inside);

    real loads[LOAD_VALUES];
    UNROLLED (v, LOAD_VALUES)
        loads[v] = splat(0);
    loads[LOAD_AREA] = metric.area;
    inviscid_loads(element, args, side, &point, metric.normal, loads);
    if (element->domain->viscous)
        viscous_loads(element, side, a, b, &point,
                      surface_flux_load(lines_at(viscous, side % 2, a, b), viscous.variable), loads);
    if (element->domain->wall_model.kinds)
        add_modelled_loads(element, modelled_wall_at(element, side, a, b, point.inside), loads);

    FOR_EACH_LANE (lane) {
        const FaceAcross across = element_across(element, lane, side);
        if (lane >= element->pack.live || across.type == BOUNDARY_NONE)
            continue;
        double *face = args->loads + (size_t)(across.slot - args->first_slot) * LOAD_VALUES * n * n;
        UNROLLED (v, LOAD_VALUES)
            face[(v * n + b) * n + a] = (double)LANE(loads[v], lane);
    }
}

/* Leaves the contravariant viscous flux of each direction in place of the derivatives along it. */
KERNEL_FUNCTION void element_viscous_fluxes(const Element *element, real *scratch) {
    const int points = element_points(element);
    element_gradients(element, scratch);
    FOR_EACH (point, points) {
        real *const along[3] = {scratch + point, scratch + point + VISCOUS_VARIABLES * points,
                                scratch + point + 2 * VISCOUS_VARIABLES * points};
        const PointMetric metric = point_metric_at(element, element_shape(element), point);
        point_stress(element, SHAPE_AFFINE, &metric, false, false, point, along, points);
    }
    team_barrier();
}

KERNEL_FUNCTION void kernel_boundary_loads(const Element *element, const BoundaryLoadsArgs *args,
                                           real *scratch) {
    if (!element->pack.boundary_sides)
        return;
    const int n = element->n;
    const int points = element_points(element);
    if (element->domain->viscous)
        element_viscous_fluxes(element, scratch);
    else
        faces_fetch(element, FACE_STATES);

    const Lines ends = {scratch + GRADIENT_VALUES * points, 2 * n * n, n * n, 1, n};
    for (int d = 0; d < 3; d++) {
        if (!face_is_boundary(element, 2 * d) && !face_is_boundary(element, 2 * d + 1))
            continue;
        const Bundle bundle = whole_bundle(element, d);
        if (element->domain->viscous)
            lines_apply(element, LINE_ENDS, element->to_flux, bundle, VISCOUS_VARIABLES,
                        point_lines(element, bundle, scratch + d * VISCOUS_VARIABLES * points, points), ends,
                        0);
        team_barrier();
        FOR_EACH_3D (a, n, b, n, end, 2)
            if (face_is_boundary(element, 2 * d + end))
                face_point_loads(element, args, ends, 2 * d + end, a, b);
        team_barrier();
    }
}

/* One of the FORCE_SUMS per area, at a point whose loads lie `step` apart. */
KERNEL_FUNCTION double force_term(int sum, const double *loads, ptrdiff_t step, const double *arm) {
    if (sum < FORCE_MOMENT)
        return loads[(LOAD_PRESSURE_FORCE + sum) * step];
    if (sum >= FORCE_HEAT_FLOW)
        return loads[(sum == FORCE_HEAT_FLOW ? LOAD_HEAT_FLUX : LOAD_MASS_FLUX) * step];
    const int next = (sum - FORCE_MOMENT + 1) % 3;
    const int last = (sum - FORCE_MOMENT + 2) % 3;
    const double *pressure = loads + LOAD_PRESSURE_FORCE * step;
    const double *viscous = loads + LOAD_VISCOUS_FORCE * step;
    return arm[next] * (pressure[last * step] + viscous[last * step]) -
           arm[last] * (pressure[next * step] + viscous[next * step]);
}

KERNEL_FUNCTION void kernel_force_sums(const Domain *domain, const ForceSumsArgs *args, int64_t item) {
    const int n = domain->n;
    const ptrdiff_t points = (ptrdiff_t)n * n;
    const int64_t face = item / FORCE_SUMS;
    const int sum = (int)(item % FORCE_SUMS);
    const double *weights = domain->operators.weights;
    double integral = 0;
    for (int point = 0; point < points; point++) {
        const double *loads = args->loads + face * LOAD_VALUES * points + point;
        integral += weights[point % n] * weights[point / n] * loads[LOAD_AREA * points] *
                    force_term(sum, loads, points, args->arms + 3 * (face * points + point));
    }
    total_add(&args->sums[args->boundaries[face] * FORCE_SUMS + sum], integral);
}
