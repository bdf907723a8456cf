/* Pointwise noise decays without tripping the flow. A blunt profile with a few long, divergence-free, oblique
 * waves does trip it. */
#include "host/initial/channel.h"

#include <math.h>

#include "host/base/random.h"
#include "host/initial/keys.h"
#include "host/models/forcing/keys.h"
#include "host/scheme/lagrange.h"

/* The laminar profile is also close to the turbulent mean, which shortens the thermal transient. */
static double temperature_at(const ChannelField *field, double height) {
    return 1 + field->heating * (1 - pow(height, 4));
}

ChannelField channel_field(const Case *settings, const Mesh *mesh) {
    const GasSettings *gas = &settings->gas;
    const double speed = forcing_settings(settings)->mass_flux;
    ChannelField field = {.gas = &gas->model,
                          .centre = (mesh->lower[1] + mesh->upper[1]) / 2,
                          .half_height = (mesh->upper[1] - mesh->lower[1]) / 2,
                          .bulk_speed = speed,
                          .amplitude = initial_settings(settings)->amplitude * speed,
                          .heating = 0.75 * (gas->gamma - 1) * gas->prandtl * pow(gas->mach * speed, 2)};
    enum { POINTS = 32 };
    double points[POINTS];
    double weights[POINTS];
    points_legendre_gauss(POINTS, points, weights);
    double mean_coldness = 0;
    for (int i = 0; i < POINTS; i++)
        mean_coldness += weights[i] / temperature_at(&field, points[i]);
    field.density_by_temperature = 1 / mean_coldness;

    for (int i = 0; i < CHANNEL_WAVES; i++) {
        const int along_x = 1 + i / 3;
        const int along_z = (1 + i % 3) * (i % 2 ? -1 : 1);
        field.waves[i].wavenumbers[0] = 2 * M_PI * along_x / (mesh->upper[0] - mesh->lower[0]);
        field.waves[i].wavenumbers[1] = 2 * M_PI * along_z / (mesh->upper[2] - mesh->lower[2]);
        for (int phase = 0; phase < 2; phase++)
            field.waves[i].phases[phase] =
                2 * M_PI * random_at(initial_settings(settings)->seed, 2 * i + phase);
    }
    return field;
}

void channel_at(const ChannelField *field, const double position[3], double primitives[VARIABLES]) {
    const double height = (position[1] - field->centre) / field->half_height;
    const double envelope = 1 - height * height;
    double velocity[3] = {1.25 * field->bulk_speed * (1 - pow(height, 4)), 0, 0};
    for (const ChannelWave *wave = field->waves; wave < field->waves + CHANNEL_WAVES; wave++) {
        const double *k = wave->wavenumbers;
        const double length = hypot(k[0], k[1]);
        const double angle = k[0] * position[0] + k[1] * position[2];
        const double along_wave = field->amplitude * 4 * height * envelope * sin(angle + wave->phases[0]) /
                                  (length * field->half_height);
        const double across_wave = field->amplitude * envelope * cos(angle + wave->phases[1]);
        velocity[0] += (along_wave * k[0] + across_wave * k[1]) / length;
        velocity[1] += field->amplitude * envelope * envelope * cos(angle + wave->phases[0]);
        velocity[2] += (along_wave * k[1] - across_wave * k[0]) / length;
    }
    const double temperature = temperature_at(field, height);
    primitives[DENSITY] = field->density_by_temperature / temperature;
    for (int axis = 0; axis < 3; axis++)
        primitives[VELOCITY + axis] = velocity[axis];
    primitives[THETA] = temperature / field->gas->temperature_per_theta;
}
