#include "host/initial/find_axes.h"

#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/initial/flow_survey.h"
#include "host/initial/keys.h"
#include "host/models/forcing/keys.h"

static const char by_default[] = "by default";
static const double unit_axes[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

/* An orthonormal basis of the directions along which the mesh repeats. */
typedef struct {
    int count;
    double basis[3][3];
} Periodicity;

/* Fills `part` with the vector's part along which the mesh repeats, and returns its length. */
static double periodic_part(const Periodicity *periodic, const double vector[3], double part[3]) {
    part[0] = part[1] = part[2] = 0;
    for (int i = 0; i < periodic->count; i++)
        for (int d = 0; d < 3; d++)
            part[d] += point_dot(periodic->basis[i], vector) * periodic->basis[i][d];
    return point_norm(part);
}

static Periodicity periodicity_of(const Mesh *mesh) {
    Periodicity periodic = {0};
    for (int p = 0; p < mesh->period_count && periodic.count < 3; p++) {
        const double *offset = mesh->periods[p].offset;
        double known[3];
        periodic_part(&periodic, offset, known);
        const double length = point_distance(offset, known);
        if (length <= OFFSET_NOISE * point_norm(offset))
            continue;
        for (int d = 0; d < 3; d++)
            periodic.basis[periodic.count][d] = (offset[d] - known[d]) / length;
        periodic.count++;
    }
    return periodic;
}

static bool repeats_along(const Periodicity *periodic, const double unit[3]) {
    double part[3];
    periodic_part(periodic, unit, part);
    return point_distance(part, unit) < 10 * OFFSET_NOISE;
}

static void set_stream(FlowAxes *axes, const double vector[3], const char *reason) {
    double kept[3];
    for (int d = 0; d < 3; d++)
        kept[d] = fabs(vector[d]) > 10 * OFFSET_NOISE * point_norm(vector) ? vector[d] : 0;
    axes->along = point_largest_axis(kept);
    for (int d = 0; d < 3; d++)
        axes->stream[d] = kept[d] / copysign(point_norm(kept), kept[axes->along]) + 0.0;
    axes->reason = reason;
}

static double speed_along(const double speeds[3], const double vector[3]) {
    return (speeds[0] * fabs(vector[0]) + speeds[1] * fabs(vector[1]) + speeds[2] * fabs(vector[2])) /
           point_norm(vector);
}

/* The period along which the gas is fastest, or else the longest. NULL if the mesh has none. */
static const double *likeliest_period(const Mesh *mesh, const double speeds[3]) {
    const double *best = NULL;
    for (int p = 0; p < mesh->period_count; p++) {
        const double *offset = mesh->periods[p].offset;
        const double gain = best ? speed_along(speeds, offset) - speed_along(speeds, best) : 0;
        if (!best || gain > 0 || (gain == 0 && point_norm(offset) > (1 + OFFSET_NOISE) * point_norm(best)))
            best = offset;
    }
    return best;
}

/* A force is along x, unless the mesh is closed that way or the gas clearly moves another. */
static void choose_forced(const Mesh *mesh, const Periodicity *periodic, const FlowSurvey *survey,
                          FlowAxes *axes) {
    bool passes[3];
    double speeds[3];
    for (int d = 0; d < 3; d++) {
        passes[d] = survey->is_open[d] || repeats_along(periodic, unit_axes[d]);
        speeds[d] = passes[d] ? survey->speed[d] : 0;
    }
    const int fastest = point_largest_axis(speeds);
    const double *period = likeliest_period(mesh, survey->speed);
    if (passes[0] && speeds[0] >= speeds[fastest] / 3)
        set_stream(axes, unit_axes[0], speeds[0] > 0 ? "as the gas moves" : by_default);
    else if (speeds[fastest] > 0 && (!period || speeds[fastest] >= speed_along(survey->speed, period)))
        set_stream(axes, unit_axes[fastest], "as the gas moves");
    else if (period)
        set_stream(axes, period, "as the mesh repeats");
    else
        set_stream(axes, unit_axes[passes[1] ? 1 : (passes[2] ? 2 : 0)], "as the mesh is open");
}

/* x wins a near tie, such as that of a vortex or of a stream at 45 degrees. */
static int leading_axis(const double sizes[3]) {
    return point_largest_axis((double[]){1.25 * sizes[0], sizes[1], sizes[2]});
}

/* Only a source's periodic part drives a stream: the pressure balances the rest, as it does gravity. */
static void choose_unforced(const Mesh *mesh, const Periodicity *periodic, const FlowSurvey *survey,
                            FlowAxes *axes) {
    const bool has_inlet = survey->is_open[0] || survey->is_open[1] || survey->is_open[2];
    double push[3];
    if (!has_inlet && periodic_part(periodic, survey->steady_push, push) > 0.1 * point_norm(survey->push)) {
        /* What little is left of a wave's mean should not turn the stream off its axis. */
        const double least = 0.05 * point_norm(push);
        for (int d = 0; d < 3; d++)
            push[d] = fabs(push[d]) < least && repeats_along(periodic, unit_axes[d]) ? 0 : push[d];
        set_stream(axes, push, "as [source] pushes");
        return;
    }
    double speeds[3];
    for (int d = 0; d < 3; d++)
        speeds[d] = survey->speed[d] + survey->sliding[d];
    const bool is_at_rest = point_norm(speeds) == 0;
    if (is_at_rest)
        periodic_part(periodic, survey->push, speeds);
    if (point_norm(speeds) == 0) {
        const int open =
            point_largest_axis((double[]){survey->is_open[0], survey->is_open[1], survey->is_open[2]});
        set_stream(axes, unit_axes[open], has_inlet ? "as the mesh is open" : "as nothing moves yet");
        return;
    }
    const double *axis = unit_axes[leading_axis(speeds)];
    const double *period = likeliest_period(mesh, speeds);
    const bool follows_period = !has_inlet && period && !repeats_along(periodic, axis) &&
                                speed_along(speeds, period) > point_dot(speeds, axis);
    set_stream(axes, follows_period ? period : axis, is_at_rest ? "as [source] pushes" : "as the gas moves");
}

static int wall_rank(const Periodicity *periodic, const FlowSurvey *survey, int axis) {
    const double least = 0.01 * point_norm(survey->solid_area);
    if (repeats_along(periodic, unit_axes[axis]))
        return survey->no_slip_area[axis] > least;
    return survey->no_slip_area[axis] > least ? 4 : 2 + (survey->solid_area[axis] > least);
}

/* Where the two axes across the stream are alike, as in a duct, it is y or else x. */
static int normal_axis(const Periodicity *periodic, const FlowSurvey *survey, int along) {
    const int usual = along == 1 ? 0 : 1;
    const int other = 3 - along - usual;
    return wall_rank(periodic, survey, other) > wall_rank(periodic, survey, usual) ? other : usual;
}

static int sense_of(const ForcingSettings *forcing, const FlowSurvey *survey, const double stream[3]) {
    if (forcing->type != FORCING_NONE)
        return (forcing->type == FORCING_CONSTANT ? forcing->force : forcing->mass_flux) < 0 ? -1 : 1;
    const double speed = speed_along(survey->speed, stream);
    if (speed > 0)
        return point_dot(survey->velocity, stream) < -0.1 * speed ? -1 : 1;
    return point_dot(survey->steady_push, stream) < -0.1 * point_norm(survey->push) ? -1 : 1;
}

static DsemStatus require_passage(const ForcingSettings *forcing, const Mesh *mesh,
                                  const Periodicity *periodic, const FlowSurvey *survey,
                                  const FlowAxes *axes) {
    double part[3];
    if (forcing->type == FORCING_NONE || mesh->is_sample || survey->is_open[axes->along] ||
        periodic_part(periodic, axes->stream, part) > 10 * OFFSET_NOISE)
        return DSEM_OK;
    if (!key_given(&forcing->header, "direction"))
        return key_reject(
            &forcing->header, "type",
            "the mesh is closed in every direction, so the force would only push the gas into a "
            "wall. Make the mesh periodic along the stream, as with `periodic = x` in [mesh]. "
            "For a body force such as gravity, use [source].");
    return key_reject(
        &forcing->header, "direction",
        "the mesh is closed along %c, so the force would only push the gas into a wall. Choose a "
        "periodic axis, or add %c to mesh.periodic. For a body force such as gravity, use [source].",
        'x' + axes->along, 'x' + axes->along);
}

DsemStatus flow_axes_find(const Case *settings, const Mesh *mesh, FlowAxes *axes) {
    const ForcingSettings *forcing = forcing_settings(settings);
    const Periodicity periodic = periodicity_of(mesh);
    FlowSurvey survey;
    TRY(flow_survey(settings, mesh, &survey));
    /* The channel's initial field needs a way to flow, as a force does. */
    const bool is_driven =
        forcing->type != FORCING_NONE ||
        (initial_settings(settings)->type == INITIAL_CHANNEL && point_norm(survey.push) == 0);
    if (key_given(&forcing->header, "direction"))
        set_stream(axes, unit_axes[forcing->direction], "as forcing.direction says");
    else
        (is_driven ? choose_forced : choose_unforced)(mesh, &periodic, &survey, axes);
    axes->is_periodic = repeats_along(&periodic, axes->stream);
    axes->normal = normal_axis(&periodic, &survey, axes->along);
    axes->sense = sense_of(forcing, &survey, axes->stream);
    return require_passage(forcing, mesh, &periodic, &survey, axes);
}

void flow_axes_warn_of_guess(const Mesh *mesh, const FlowAxes *axes) {
    const double *longest = likeliest_period(mesh, (double[3]){0});
    if (axes->reason != by_default || !axes->is_periodic || mesh->boundary_count == 0 || !longest ||
        point_norm(longest) <= (1 + OFFSET_NOISE) * (mesh->upper[0] - mesh->lower[0]))
        return;
    log_line("warning: the stream is taken along x, though the mesh's period along %c is longer. Set "
             "forcing.direction to say which is meant.",
             'x' + point_largest_axis(longest));
}
