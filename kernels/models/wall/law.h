/* The equilibrium wall layer: the stress and heat flux that go with the flow at one height. It is in double
 * whatever the precision, and the host uses it too. */
#pragma once

#include <math.h>

#include "kernels/api/gas.h"
#include "kernels/models/wall/arguments.h"

#define WALL_LAYER_PRANDTL 0.9 /* turbulent */

/* Jayatilleke's (1969) sublayer resistance P gives T+ = Pr_t (u+ + P), which meets T+ = Pr u+ here. */
SHARED_FUNCTION double conduction_edge(double prandtl) {
    const double ratio = prandtl / WALL_LAYER_PRANDTL;
    const double secant = fabs(ratio - 1) < 1e-8 ? 0.75 : (pow(ratio, 0.75) - 1) / (ratio - 1);
    return 9.24 * secant * (1 + 0.28 * exp(-0.007 * ratio));
}

SHARED_FUNCTION double recovery_factor(const Gas *gas) {
    return cbrt(gas->prandtl);
}

SHARED_FUNCTION WallLaw wall_law_of(const Gas *gas, double von_karman, double intercept, bool is_isothermal) {
    const WallLaw law = {von_karman, intercept - log(von_karman) / von_karman, conduction_edge(gas->prandtl),
                         recovery_factor(gas), is_isothermal};
    return law;
}

/* Reichardt's (1951) u+ of y+, which runs from u+ = y+ into the log law. */
SHARED_FUNCTION double smooth_wall_speed(const WallLaw *law, double height, double *slope) {
    const double grown = -expm1(-height / 11);
    const double fast = exp(-height / 3) / 11;
    *slope = 1 / (1 + law->von_karman * height) + law->offset * ((1 - grown) / 11 + fast * (height / 3 - 1));
    return log1p(law->von_karman * height) / law->von_karman + law->offset * (grown - height * fast);
}

/* The y+ at which y+ u+ is `reynolds`, which is U y/nu. The logarithms of the two are nearly proportional, so
 * Newton's iteration works on those. */
SHARED_FUNCTION double smooth_wall_height(const WallLaw *law, double reynolds) {
    enum { MOST_ITERATIONS = 20 };
    const double laminar = sqrt(reynolds);
    if (laminar < 1e-17)
        return laminar;
    double height = reynolds < 100 ? laminar : reynolds * law->von_karman / log(reynolds);
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        double slope = 0;
        const double speed = smooth_wall_speed(law, height, &slope);
        const double step = log(reynolds / (height * speed)) / (1 + height * slope / speed);
        height *= exp(step);
        if (fabs(step) < 1e-8)
            break;
    }
    return height;
}

/* Van Driest's velocity over the true one: the mean of sqrt(rho/rho_w) over u, for a temperature that is a
 * parabola in u. `heating` is r U^2/(2 cp), and both arguments are over the wall's temperature. */
SHARED_FUNCTION double van_driest_ratio(double temperature, double heating) {
    const double without_heating = 2 / (1 + sqrt(temperature));
    const double tangent = sqrt(heating) * without_heating / 2;
    return tangent > 0 ? without_heating * atan(tangent) / tangent : without_heating;
}

typedef struct {
    double speed; /* along the wall, and relative to it */
    double theta, pressure;
    double height, roughness;
    double wall_theta;     /* wall_theta_of */
    double wall_viscosity; /* mu/Re */
} WallLayer;

typedef struct {
    double drag;      /* the stress over the speed, which stays finite at rest */
    double heat_flux; /* into the wall */
} WallTransfer;

/* The rise in theta if all of the kinetic energy became heat. */
SHARED_FUNCTION double kinetic_theta(const Gas *gas, double speed) {
    return speed * speed / (2 * gas->heat_capacity);
}

SHARED_FUNCTION double wall_theta_of(const Gas *gas, const WallLaw *law, double given_theta, double theta,
                                     double speed) {
    return law->is_isothermal ? given_theta : theta + law->recovery * kinetic_theta(gas, speed);
}

SHARED_FUNCTION WallTransfer wall_transfer(const Gas *gas, const WallLaw *law, const WallLayer *layer) {
    const double density = layer->pressure / layer->wall_theta;
    const double kinetic = kinetic_theta(gas, layer->speed);
    const double ratio =
        van_driest_ratio(layer->theta / layer->wall_theta, law->recovery * kinetic / layer->wall_theta);
    const double speed = ratio * layer->speed;

    WallTransfer transfer = {0, 0};
    double molecular = 0; /* the share of the speed that is gained below the conduction edge */
    if (layer->wall_viscosity > 0) {
        const double reynolds = density * speed * layer->height / layer->wall_viscosity;
        const double height = smooth_wall_height(law, reynolds);
        const double over_laminar = reynolds > 1e-34 ? height * (height / reynolds) : 1;
        transfer.drag = ratio * over_laminar * layer->wall_viscosity / layer->height;
        molecular = fmin(1.0, law->conduction_edge * over_laminar / fmax(height, 1e-17));
    }
    if (layer->roughness > 0) {
        /* Roughness that is buried in the viscous layer leaves the wall smooth. */
        const double friction = law->von_karman / log(layer->height / layer->roughness);
        const double drag = ratio * density * speed * friction * friction;
        molecular = drag > transfer.drag ? 0 : molecular;
        transfer.drag = fmax(transfer.drag, drag);
    }
    /* cp dT/du = Pr (q/tau - u), integrated through a molecular and then a turbulent layer. */
    const double excess = gas->prandtl - WALL_LAYER_PRANDTL;
    const double recovered = (WALL_LAYER_PRANDTL + excess * molecular * molecular) * kinetic;
    if (law->is_isothermal)
        transfer.heat_flux = transfer.drag * gas->heat_capacity *
                             (layer->theta + recovered - layer->wall_theta) /
                             (WALL_LAYER_PRANDTL + excess * molecular);
    return transfer;
}
