#include "host/device/flow_axes.h"

#include "host/base/memory.h"
#include "host/base/points.h"

char *stream_text(const FlowAxes *axes) {
    return stream_is_oblique(axes) ? text_format(POINT_FORMAT, POINT_VALUES(axes->stream))
                                   : text_format("%c", 'x' + axes->along);
}

int stream_across(const FlowAxes *axes, int normal, double direction[3]) {
    for (int d = 0; d < 3; d++)
        direction[d] = d == normal ? 0 : axes->stream[d];
    if (axes->along == normal && !stream_is_oblique(axes))
        direction[normal == 0 ? 1 : 0] = 1;
    const double length = point_norm(direction);
    for (int d = 0; d < 3; d++)
        direction[d] /= length;
    return point_largest_axis(direction);
}
