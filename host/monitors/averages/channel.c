#include "host/monitors/averages/channel.h"

#include <math.h>

#include "host/base/memory.h"
#include "host/models/filter/keys.h"
#include "host/models/forcing/keys.h"
#include "host/models/sources/keys.h"
#include "host/monitors/averages/keys.h"

/* Sources, sponges and a blend that varies across the channel may break the symmetry. */
static bool is_known_symmetric(const Case *settings, const FlowAxes *axes, const Channel *channel) {
    const int axis = channel->layers.axis;
    const bool blend_varies = filter_is_on(filter_settings(settings)) &&
                              (filter_settings(settings)->blend->variables >> (FORMULA_X + axis) & 1);
    const bool forced_across = axes->stream[axis] != 0 && forcing_settings(settings)->type != FORCING_NONE;
    return channel->ends.ends_alike && channel->ends.is_wall[0] &&
           !source_settings(settings)->header.present && case_section_count(settings, &sponge_keys) == 0 &&
           !blend_varies && !forced_across;
}

DsemStatus channel_create(const Case *settings, const Device *device, int axis, Channel *channel) {
    const StatisticsSettings *statistics = statistics_settings(settings);
    if (layers_find(device->mesh, &device->basis, axis, &channel->layers) != DSEM_OK) {
        SCOPED char *reason = text_format("%s", failure_message());
        return key_reject(&statistics->header, "average",
                          "a profile along %c needs a mesh of flat layers, but %s. Average along one axis or "
                          "none, and set output.mean_fields = yes for the mean flow.%s",
                          axis_letter(axis), reason,
                          settings->mesh.align ? "" : " Profiles also need mesh.align = yes.");
    }
    channel->stream_axis = stream_across(&device->axes, axis, channel->stream);
    channel->ends = profile_ends_find(settings, device, axis);
    const bool mirrored = layers_are_mirrored(&channel->layers);
    if (statistics->fold == FOLD_YES && !mirrored)
        return key_reject(&statistics->header, "fold",
                          "the two halves of the mesh along %c are not mirror images. Use auto or no.",
                          axis_letter(axis));
    channel->folded = statistics->fold == FOLD_YES || (statistics->fold == FOLD_AUTO && mirrored &&
                                                       is_known_symmetric(settings, &device->axes, channel));
    return DSEM_OK;
}

void channel_destroy(Channel *channel) {
    layers_destroy(&channel->layers);
}

double channel_lower(const Channel *channel) {
    return channel->layers.layers[0].lower;
}

double channel_upper(const Channel *channel) {
    return channel->layers.layers[channel->layers.count - 1].upper;
}

double channel_wall_distance(const Channel *channel, double coordinate) {
    return fmin(channel->ends.is_wall[0] ? coordinate - channel_lower(channel) : (double)INFINITY,
                channel->ends.is_wall[1] ? channel_upper(channel) - coordinate : (double)INFINITY);
}
