/* What a modelled wall holds at one face point, for sums and output. Call these only if the model has
 * wall_model.kinds, and after faces_fetch(FACE_STATES). */
#pragma once

#include "kernels/equations/viscous.h"
#include "kernels/scheme/face_access.h"

typedef struct {
    mask is_modelled;
    /* Times area, and zero on other faces. */
    Vector force; /* on the wall */
    real energy;  /* that the wall takes, as heat and as work */
    real heat;
    real theta; /* of a modelled wall */
} ModelledWall;

KERNEL_FUNCTION ModelledWall modelled_wall_at(const Element *element, int side, int a, int b, State inside) {
    const Domain *domain = element->domain;
    const int n = element->n;
    real kind = splat(WALL_NOT_MODELLED);
    real load[VISCOUS_VARIABLES] = {splat(0), splat(0), splat(0), splat(0)};
    FOR_EACH_LANE (lane) {
        const FaceAcross across = element_across(element, lane, side);
        if (across.boundary < 0)
            continue;
        LANE(kind, lane) = domain->wall_model.kinds[across.boundary];
        UNROLLED (v, VISCOUS_VARIABLES)
            LANE(load[v], lane) = face_slot(domain, FACE_FLUXES, across.slot)[(v * n + b) * n + a];
    }
    Vector velocity;
    UNROLLED (axis, 3)
        velocity.at[axis] = face_across(element, FACE_STATES, side, VELOCITY + axis, a, b);
    const Vector slip = vector_subtract(inside.velocity, velocity);
    const real recovered =
        inside.theta +
        SCALAR(domain->wall_model.recovery / (2 * element->gas->heat_capacity)) * dot(slip, slip);

    ModelledWall wall;
    wall.is_modelled = kind != splat(WALL_NOT_MODELLED);
    wall.force = vector_load(load, 1);
    wall.energy = load[VISCOUS_ENERGY];
    const mask is_isothermal = kind == splat(WALL_MODELLED_ISOTHERMAL);
    wall.heat = choose(is_isothermal, wall.energy - dot(wall.force, velocity), splat(0));
    wall.theta = choose(is_isothermal, face_across(element, FACE_STATES, side, THETA, a, b), recovered);
    return wall;
}
