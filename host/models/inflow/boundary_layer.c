/* The mean is Musker's (1979) law of the wall with Granville's wake, whose strength follows from a friction
 * law. Van Driest's transformation and Walz's temperature make it compressible. The stresses and lengths are
 * our own fits in wall units, with Morkovin's density scaling. */
#include "host/models/inflow/boundary_layer.h"

#include <math.h>

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/models/inflow/keys.h"
#include "kernels/models/wall/law.h"

enum { ROWS = 400, LEAST_EDGE = 100, MOST_EDGE = 10000000 };

static const double von_karman = 0.41;
static const double musker_constant = 0.001093;

/* Temperatures and viscosities are multiples of the free stream's. */
typedef struct {
    double wall_temperature, recovery_temperature, wall_viscosity;
    double unit_reynolds; /* of the free stream */

    double edge; /* y+ where the free stream is reached */
    double wake;
    double friction_velocity; /* over the free stream's speed */
    double y_plus[ROWS], velocity[ROWS];
    LayerFigures figures;
} Layer;

static double viscosity_at(const Gas *gas, double temperature) {
    if (gas->law == VISCOSITY_SUTHERLAND)
        return pow(temperature, 1.5) * (1 + gas->sutherland) / (temperature + gas->sutherland);
    return gas->law == VISCOSITY_POWER_LAW ? pow(temperature, gas->viscosity_exponent) : 1;
}

static double temperature_at(const Layer *layer, double velocity) {
    return layer->wall_temperature + (layer->recovery_temperature - layer->wall_temperature) * velocity +
           (1 - layer->recovery_temperature) * velocity * velocity;
}

/* The integral of sqrt(rho/rho_wall) du is an arc sine of this. */
static double van_driest_angle(const Layer *layer, double velocity) {
    const double linear = layer->recovery_temperature - layer->wall_temperature;
    const double square = layer->recovery_temperature - 1;
    return asin((2 * square * velocity - linear) /
                sqrt(linear * linear + 4 * square * layer->wall_temperature));
}

static double transformed(const Layer *layer, double velocity) {
    return sqrt(layer->wall_temperature / (layer->recovery_temperature - 1)) *
           (van_driest_angle(layer, velocity) - van_driest_angle(layer, 0));
}

static double untransformed(const Layer *layer, double transformed_velocity) {
    const double linear = layer->recovery_temperature - layer->wall_temperature;
    const double square = layer->recovery_temperature - 1;
    const double angle = transformed_velocity * sqrt(square / layer->wall_temperature);
    const double half_sine = sin(angle / 2);
    return sqrt(layer->wall_temperature / square) * sin(angle) + linear / square * half_sine * half_sine;
}

/* The turbulent share of the shear stress near the wall; dU+/dy+ is the rest. */
static double turbulent_share(double y_plus) {
    const double cube = y_plus * y_plus * y_plus;
    return cube / (cube + y_plus * y_plus / von_karman + 1 / musker_constant);
}

/* U+ of the free stream: Smits, Matheson and Joubert's law, and from Re_theta 4000 Coles and Fernholz's. */
static double friction_law(double re_theta) {
    return fmin(sqrt(2 / 0.024) * pow(re_theta, 0.125), log(re_theta) / 0.384 + 4.127);
}

static void measure(Layer *layer) {
    double displacement = 0;
    double momentum = 0;
    double re_tau = 0;
    for (int row = 1; row < ROWS; row++) {
        const double *u = layer->velocity + row - 1;
        const double width = layer->y_plus[row] - layer->y_plus[row - 1];
        const double velocity = (u[0] + u[1]) / 2;
        const double mass_flux = velocity / temperature_at(layer, velocity);
        displacement += (1 - mass_flux) * width;
        momentum += mass_flux * (1 - velocity) * width;
        if (u[0] < 0.99 && u[1] >= 0.99)
            re_tau = layer->y_plus[row - 1] + width * (0.99 - u[0]) / (u[1] - u[0]);
    }
    const double wall_unit = layer->wall_viscosity * layer->wall_temperature / layer->friction_velocity;
    layer->figures = (LayerFigures){.thickness = re_tau * wall_unit / layer->unit_reynolds,
                                    .re_theta = momentum * wall_unit,
                                    .re_tau = re_tau,
                                    .shape_factor = displacement / momentum,
                                    .friction_coefficient =
                                        2 * pow(layer->friction_velocity, 2) / layer->wall_temperature};
}

/* The friction depends but weakly on Re_theta, so the wake's strength settles in a few rounds. */
static void shape(Layer *layer, double edge) {
    enum { ROUNDS = 12 };
    double inner[ROWS] = {0};
    layer->edge = edge;
    for (int row = 1; row < ROWS; row++) {
        const double below = layer->y_plus[row - 1];
        const double y = layer->y_plus[row] = 10 * sinh(asinh(edge / 10) * row / (ROWS - 1));
        const double share =
            (turbulent_share(below) + 4 * turbulent_share((below + y) / 2) + turbulent_share(y)) / 6;
        inner[row] = inner[row - 1] + (y - below) * (1 - share);
    }
    layer->wake = 0.5;
    for (int round = 0; round < ROUNDS; round++) {
        layer->friction_velocity = transformed(layer, 1) / (inner[ROWS - 1] + 2 * layer->wake / von_karman);
        for (int row = 0; row < ROWS; row++) {
            const double eta = layer->y_plus[row] / edge;
            const double outer = eta * eta * (layer->wake * (6 - 4 * eta) + 1 - eta) / von_karman;
            layer->velocity[row] = untransformed(layer, layer->friction_velocity * (inner[row] + outer));
        }
        measure(layer);
        const double wanted = friction_law(layer->figures.re_theta / layer->wall_viscosity);
        layer->wake = fmax(0, von_karman / 2 * (wanted - inner[ROWS - 1]));
    }
}

static double size_of(const InflowSettings *inflow, const Layer *layer) {
    return inflow->thickness > 0 ? layer->figures.thickness : layer->figures.re_theta;
}

static DsemStatus fit_size(const BoundarySettings *boundary, Layer *layer) {
    enum { HALVINGS = 44 };
    const InflowSettings *inflow = inflow_of(boundary);
    const double wanted = inflow->thickness + inflow->re_theta;
    double low = LEAST_EDGE;
    double high = MOST_EDGE;
    for (int halving = 0; halving < HALVINGS; halving++) {
        shape(layer, sqrt(low * high));
        *(size_of(inflow, layer) < wanted ? &low : &high) = layer->edge;
    }
    if (fabs(size_of(inflow, layer) / wanted - 1) < 1e-6)
        return DSEM_OK;
    return key_reject(
        &boundary->header, inflow->thickness > 0 ? "thickness" : "re_theta",
        "with this gas and free stream, a turbulent layer needs %s %.3g, where its Re_tau is %.0f. "
        "Change it or gas.reynolds, or give the profile as a table.",
        low == LEAST_EDGE ? "at least" : "at most", size_of(inflow, layer), layer->figures.re_tau);
}

/* Townsend's logarithms, a peak of uu in the buffer layer, and a decay that follows the total shear. */
static void stresses_in_wall_units(double y, double edge, double stresses[STRESSES]) {
    const double eta = fmin(y / edge, 1);
    const double shear = (1 - eta) * (1 - eta) * (1 + 2 * eta);
    const double decay = pow(shear, 0.75);
    const double logarithm = log(eta + 1.5 / sqrt(edge));
    const double peak = 4.6 * exp(-pow(y / 28, 1.5));
    stresses[STRESS_UU] = decay * (1.9 - 1.26 * logarithm + peak) * y * y / hypot(y * y, 8.3 * 8.3);
    stresses[STRESS_VV] = decay * 1.25 * pow(y * y / (y * y + 16 * 16), 2);
    stresses[STRESS_WW] = decay * (1.15 - 0.36 * logarithm) * y * y / (y * y + 10 * 10);
    stresses[STRESS_UV] = -shear * turbulent_share(y);
}

/* Streaks at the wall, which grow with the height into eddies of the layer's size. */
static void lengths_in_wall_units(double y, double thickness, double lengths[3]) {
    lengths[0] = fmin(100 + y, 0.5 * thickness);
    lengths[1] = fmin(15 + 0.4 * y, 0.2 * thickness);
    lengths[2] = fmin(25 + 0.4 * y, 0.2 * thickness);
}

static void tabulate(const Layer *layer, Profile *profile) {
    const double wall_unit = layer->figures.thickness / layer->figures.re_tau;
    for (int curve = 0; curve < CURVES; curve++)
        if (curve == CURVE_VELOCITY || curve >= CURVE_TEMPERATURE)
            curve_reset(&profile->of[curve], ROWS);
    for (int row = 0; row < ROWS; row++) {
        const double y = row == ROWS - 1 ? layer->edge : layer->y_plus[row];
        double values[CURVES] = {[CURVE_VELOCITY] = row == ROWS - 1 ? 1 : layer->velocity[row]};
        values[CURVE_TEMPERATURE] = temperature_at(layer, values[CURVE_VELOCITY]);
        stresses_in_wall_units(y, layer->edge, values + CURVE_STRESS);
        lengths_in_wall_units(y, layer->figures.re_tau, values + CURVE_LENGTH);
        for (int stress = 0; stress < STRESSES; stress++)
            values[CURVE_STRESS + stress] *=
                layer->figures.friction_coefficient / 2 * values[CURVE_TEMPERATURE];
        for (int curve = 0; curve < CURVES; curve++)
            if (profile->of[curve].count)
                profile->of[curve].knots[row] =
                    (Knot){y * wall_unit, values[curve] * (curve >= CURVE_LENGTH ? wall_unit : 1)};
    }
}

DsemStatus boundary_layer_profile(const BoundarySettings *boundary, const Gas *gas,
                                  const double free_stream[VARIABLES], Profile *profile,
                                  LayerFigures *figures) {
    const double speed = point_norm(free_stream + VELOCITY);
    const double temperature = free_stream[THETA] * gas->temperature_per_theta;
    if (speed == 0)
        return key_reject(&boundary->header, "profile",
                          "a boundary layer needs a free stream. Give its velocity, as in `u = 1`.");
    /* The floor keeps the transformation's quotients finite. */
    const double heating =
        fmax(recovery_factor(gas) * speed * speed / (2 * gas->heat_capacity * free_stream[THETA]), 1e-7);
    SCOPED Layer *layer = NEW(Layer, 1);
    layer->recovery_temperature = 1 + heating;
    layer->wall_temperature = inflow_of(boundary)->wall_temperature > 0
                                  ? inflow_of(boundary)->wall_temperature / temperature
                                  : layer->recovery_temperature;
    const double viscosity = viscosity_at(gas, temperature);
    layer->wall_viscosity = viscosity_at(gas, layer->wall_temperature * temperature) / viscosity;
    layer->unit_reynolds = free_stream[DENSITY] * speed / (viscosity * gas->inverse_reynolds);
    TRY(fit_size(boundary, layer));
    tabulate(layer, profile);
    *figures = layer->figures;
    figures->wall_temperature = layer->wall_temperature * temperature;
    return DSEM_OK;
}
