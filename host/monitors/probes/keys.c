#include "host/monitors/probes/keys.h"

#include <string.h>

#include "host/base/memory.h"
#include "host/case/case.h"

#define AT(member) .name = #member, .offset = offsetof(ProbeSettings, member)

/* Of all probes together: each is six columns of a text file. */
enum { MOST_POINTS = 100000 };

static const Key keys[] = {
    {AT(point), .type = KEY_REAL, .count = 3, .replaces = "from to points",
     .help = "x y z of a single point"},
    {AT(from), .type = KEY_REAL, .count = 3, .replaces = "point", .help = "The first point of a line"},
    {AT(to), .type = KEY_REAL, .count = 3, .replaces = "point", .help = "Its last point"},
    {AT(points), .type = KEY_INTEGER, .range = RANGE_BETWEEN, .minimum = 2, .maximum = MOST_POINTS,
     .replaces = "point", .help = "Equally spaced points along it"},
};

int probe_point_count(const ProbeSettings *probe) {
    return probe->points ? probe->points : 1;
}

void probe_point(const ProbeSettings *probe, int index, double point[3]) {
    const double fraction = probe->points ? (double)index / (probe->points - 1) : 0;
    for (int axis = 0; axis < 3; axis++)
        point[axis] = probe->points ? probe->from[axis] + fraction * (probe->to[axis] - probe->from[axis])
                                    : probe->point[axis];
}

static DsemStatus check(Case *whole, void *settings) {
    const ProbeSettings *probe = settings;
    const SectionHeader *header = &probe->header;
    const bool is_single = key_given(header, "point");
    const int line_keys = key_given(header, "from") + key_given(header, "to") + key_given(header, "points");
    if (line_keys != (is_single ? 0 : 3))
        return key_reject(header, is_single ? "point" : NULL,
                          "give either `point = X Y Z`, or all of `from`, `to` and `points` for a line.");
    if (strchr(header->label, '['))
        return key_reject(header, NULL, "brackets number the points of a line. Choose a name without them.");
    int total = 0;
    for (const ProbeSettings *each = case_probes(whole); each <= probe; each++)
        total += probe_point_count(each);
    if (total > MOST_POINTS)
        return key_reject(header, "points",
                          "all probes together may have %d points. Use fewer, or field files.", MOST_POINTS);
    return DSEM_OK;
}

const KeyTable probe_keys = {.section = "probe",
                             .labelled = true,
                             .size = sizeof(ProbeSettings),
                             .keys = keys,
                             .key_count = COUNT_OF(keys),
                             .check = check,
                             .help = "A point, or a line of points, whose flow goes to probes.csv."};

static const Key interval_keys[] = {{.name = "probes_every",
                                     .offset = offsetof(ProbeOutputSettings, every),
                                     .type = KEY_LONG,
                                     .range = RANGE_NOT_NEGATIVE,
                                     .help = "Steps between rows of probes.csv; by default history_every"}};

static DsemStatus check_interval(Case *whole, void *settings) {
    ProbeOutputSettings *output = settings;
    if (!key_given(&output->header, "probes_every"))
        output->every = whole->output.history_every;
    return DSEM_OK;
}

const KeyTable probe_output_keys = {.section = "output",
                                    .size = sizeof(ProbeOutputSettings),
                                    .keys = interval_keys,
                                    .key_count = COUNT_OF(interval_keys),
                                    .check = check_interval};
