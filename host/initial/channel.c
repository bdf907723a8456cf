/* Pointwise noise decays without tripping the flow. A blunt profile with a few long, divergence-free, oblique
 * waves does trip it. */
#include "host/initial/channel.h"

#include <math.h>

#include "host/base/points.h"
#include "host/base/random.h"
#include "host/initial/keys.h"
#include "host/models/forcing/keys.h"
#include "host/scheme/lagrange.h"

/* The laminar profile is also close to the turbulent mean, which shortens the thermal transient. */
static double temperature_at(const ChannelField *field, double height) {
    return 1 + field->heating * (1 - pow(height, 4));
}

static ChannelField field_along(const Case *settings, const Mesh *mesh, int stream, int normal) {
    const int span = 3 - stream - normal;
    const GasSettings *gas = &settings->gas;
    const double speed = forcing_settings(settings)->mass_flux;
    ChannelField field = {.gas = &gas->model,
                          .stream = stream,
                          .normal = normal,
                          .span = span,
                          .centre = (mesh->lower[normal] + mesh->upper[normal]) / 2,
                          .half_height = (mesh->upper[normal] - mesh->lower[normal]) / 2,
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
        const int streamwise = 1 + i / 3;
        const int spanwise = (1 + i % 3) * (i % 2 ? -1 : 1);
        field.waves[i].wavenumbers[0] = 2 * M_PI * streamwise / (mesh->upper[stream] - mesh->lower[stream]);
        field.waves[i].wavenumbers[1] = 2 * M_PI * spanwise / (mesh->upper[span] - mesh->lower[span]);
        for (int phase = 0; phase < 2; phase++)
            field.waves[i].phases[phase] =
                2 * M_PI * random_at(initial_settings(settings)->seed, 2 * i + phase);
    }
    return field;
}

DsemStatus channel_field(const Case *settings, const Mesh *mesh, const FlowAxes *axes, ChannelField *field) {
    const InitialSettings *initial = initial_settings(settings);
    const int normal = key_given(&initial->header, "wall_normal") ? initial->wall_normal : axes->normal;
    if (stream_is_oblique(axes))
        return key_reject(&initial->header, "type",
                          "`channel` needs a stream along an axis, and this one is along " POINT_FORMAT
                          ". Give u, v and w as formulas, or set forcing.direction.",
                          POINT_VALUES(axes->stream));
    if (normal == axes->along && !mesh->is_sample)
        return key_reject(&initial->header, "wall_normal",
                          "%c is the axis of the stream. Name one across it, or set forcing.direction.",
                          'x' + normal);
    *field = field_along(settings, mesh, axes->along, normal == axes->along ? axes->normal : normal);
    return DSEM_OK;
}

void channel_at(const ChannelField *field, const double position[3], double primitives[VARIABLES]) {
    const double height = (position[field->normal] - field->centre) / field->half_height;
    const double envelope = 1 - height * height;
    double velocity[3] = {1.25 * field->bulk_speed * (1 - pow(height, 4)), 0, 0};
    for (const ChannelWave *wave = field->waves; wave < field->waves + CHANNEL_WAVES; wave++) {
        const double *k = wave->wavenumbers;
        const double length = hypot(k[0], k[1]);
        const double angle = k[0] * position[field->stream] + k[1] * position[field->span];
        const double along_wave = field->amplitude * 4 * height * envelope * sin(angle + wave->phases[0]) /
                                  (length * field->half_height);
        const double across_wave = field->amplitude * envelope * cos(angle + wave->phases[1]);
        velocity[0] += (along_wave * k[0] + across_wave * k[1]) / length;
        velocity[1] += field->amplitude * envelope * envelope * cos(angle + wave->phases[0]);
        velocity[2] += (along_wave * k[1] - across_wave * k[0]) / length;
    }
    const double temperature = temperature_at(field, height);
    primitives[DENSITY] = field->density_by_temperature / temperature;
    primitives[VELOCITY + field->stream] = velocity[0];
    primitives[VELOCITY + field->normal] = velocity[1];
    primitives[VELOCITY + field->span] = velocity[2];
    primitives[THETA] = temperature / field->gas->temperature_per_theta;
}
