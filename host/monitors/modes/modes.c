/* The a priori test of a filter: mean amplitudes of the Chebyshev modes, before and after one filtering. */
#include <math.h>

#include "host/base/memory.h"
#include "host/io/csv_text.h"
#include "host/models/filter/filter.h"
#include "host/monitors/averages/channel.h"
#include "host/monitors/averages/keys.h"
#include "host/monitors/averages/moments.h"
#include "host/monitors/modes/keys.h"
#include "host/monitors/monitor.h"
#include "host/monitors/spectra/sampling.h"
#include "host/scheme/exact_reduce.h"
#include "host/scheme/filter_matrix.h"

/* Modes are grouped by their index along x, y or z, or by the largest of the three. */
enum { BY_SHELL = 3, GROUPINGS };
enum { BEFORE, AFTER, MODE_COUNT, TALLIES };

static const char *const variable_names[VARIABLES] = {"rho", "u", "v", "w", "p"};
static const char *const grouping_names[GROUPINGS] = {"x", "y", "z", "shell"};

typedef struct {
    MonitorContext context;
    int n;
    Channel channel;
    int layer_count;                      /* 0 unless the mesh is a channel with a wall */
    double to_modes[2][3][MAX_N * MAX_N]; /* [BEFORE or AFTER][direction] */
} FilterAnalysis;

static void set_matrices(FilterAnalysis *analysis) {
    const int n = analysis->n;
    const FilterSettings *settings = filter_settings(analysis->context.settings);
    double filter[MAX_N * MAX_N];
    if (filter_is_on(settings))
        filter_matrix(settings, &solver_device(analysis->context.solver)->basis, filter);
    for (int direction = 0; direction < 3; direction++) {
        double *before = analysis->to_modes[BEFORE][direction];
        double *after = analysis->to_modes[AFTER][direction];
        chebyshev_modes_matrix(n, before);
        for (int i = 0; i < n; i++)
            before[i] /= 2; /* so that mode 0 of a constant is that constant */
        if (filter_is_on(settings) && (settings->directions >> direction & 1))
            matrix_multiply(n, n, n, before, filter, after);
        else
            memcpy(after, before, sizeof(double) * n * n);
    }
}

static DsemStatus create(const MonitorContext *context, void **self) {
    const Case *settings = context->settings;
    if (!modes_settings(settings)->filter_analysis)
        return DSEM_OK;
    const Device *device = solver_device(context->solver);
    FilterAnalysis *analysis = *self = NEW(FilterAnalysis, 1);
    analysis->context = *context;
    analysis->n = device->basis.n;
    set_matrices(analysis);
    const int normal =
        profile_axis(statistics_axes(statistics_settings(settings), context->mesh->periodic_axes));
    const Channel *channel = &analysis->channel;
    /* Any other mesh is analysed as a whole. */
    if (normal != NO_AXIS && channel_create(settings, device, normal, &analysis->channel) == DSEM_OK &&
        (channel->ends.is_wall[0] || channel->ends.is_wall[1]))
        analysis->layer_count = channel->folded ? (channel->layers.count + 1) / 2 : channel->layers.count;
    return DSEM_OK;
}

static void destroy(void *self) {
    channel_destroy(&((FilterAnalysis *)self)->channel);
    free(self);
}

/* The tallies are [layer][variable][grouping][mode][TALLIES], and layer 0 is the whole mesh. */
static int tallies_of_variable(const FilterAnalysis *analysis) {
    return GROUPINGS * analysis->n * TALLIES;
}

static void tally_variable(const FilterAnalysis *analysis, const double *values, double *tallies) {
    const int n = analysis->n;
    SCOPED double *modes = NEW(double, n *n *n);
    for (int stage = BEFORE; stage <= AFTER; stage++) {
        const double *const matrices[3] = {analysis->to_modes[stage][0], analysis->to_modes[stage][1],
                                           analysis->to_modes[stage][2]};
        tensor_apply_all(matrices, (int[]){n, n, n}, n, 1, values, modes);
        for (int mode = 0; mode < n * n * n; mode++) {
            int groups[GROUPINGS] = {mode % n, mode / n % n, mode / n / n, 0};
            for (int grouping = 0; grouping < GROUPINGS; grouping++) {
                groups[BY_SHELL] = groups[grouping] > groups[BY_SHELL] ? groups[grouping] : groups[BY_SHELL];
                double *tally = tallies + (size_t)(grouping * n + groups[grouping]) * TALLIES;
                tally[stage] += fabs(modes[mode]);
                tally[MODE_COUNT] += stage == BEFORE;
            }
        }
    }
}

static int layer_number(const FilterAnalysis *analysis, LocalIndex element) {
    const Layers *layers = &analysis->channel.layers;
    const int layer = layers->layer_of[element];
    return 1 + (layer < analysis->layer_count ? layer : layers->count - 1 - layer);
}

static void tally_element(const FilterAnalysis *analysis, LocalIndex element, const double *state,
                          ExactSum *sums) {
    const int points = analysis->n * analysis->n * analysis->n;
    const int width = tallies_of_variable(analysis);
    SCOPED double *values = NEW(double, points);
    SCOPED double *tallies = NEW(double, VARIABLES *width);
    for (int variable = 0; variable < VARIABLES; variable++) {
        for (int point = 0; point < points; point++)
            values[point] =
                flow_variable(&analysis->context.settings->gas.model, variable, state + point, points);
        tally_variable(analysis, values, tallies + (size_t)variable * width);
    }
    for (int i = 0; i < VARIABLES * width; i++) {
        exact_add(&sums[i], tallies[i]);
        if (analysis->layer_count > 0)
            exact_add(&sums[layer_number(analysis, element) * VARIABLES * width + i], tallies[i]);
    }
}

static double wall_distance(const FilterAnalysis *analysis, int number) {
    if (number == 0)
        return NAN;
    const Layer *layer = &analysis->channel.layers.layers[number - 1];
    return channel_wall_distance(&analysis->channel, (layer->lower + layer->upper) / 2);
}

static void tabulate(const FilterAnalysis *analysis, const double *tally, CsvText *csv) {
    csv_words(csv, "variable,direction,layer,wall_distance,mode,before,after,ratio");
    csv_end_row(csv);
    for (int layer = 0; layer <= analysis->layer_count; layer++)
        for (int series = 0; series < VARIABLES * GROUPINGS; series++)
            for (int mode = 0; mode < analysis->n; mode++, tally += TALLIES) {
                csv_words(csv, variable_names[series / GROUPINGS]);
                csv_words(csv, grouping_names[series % GROUPINGS]);
                csv_number(csv, layer);
                csv_number(csv, wall_distance(analysis, layer));
                csv_number(csv, mode);
                csv_number(csv, tally[BEFORE] / tally[MODE_COUNT]);
                csv_number(csv, tally[AFTER] / tally[MODE_COUNT]);
                csv_number(csv, tally[AFTER] / tally[BEFORE]);
                csv_end_row(csv);
            }
}

static DsemStatus write_modes(void *self, WriteOccasion occasion) {
    const FilterAnalysis *analysis = self;
    if (occasion != WRITE_AT_END)
        return DSEM_OK;
    const Mesh *mesh = analysis->context.mesh;
    const size_t element_values = (size_t)VARIABLES * analysis->n * analysis->n * analysis->n;
    const int count = (analysis->layer_count + 1) * VARIABLES * tallies_of_variable(analysis);
    SCOPED double *state = NEW(double, mesh->count *element_values);
    SCOPED ExactSum *sums = NEW(ExactSum, count);
    SCOPED double *tallies = NEW(double, count);
    TRY(solver_read_state(analysis->context.solver, state));
    for (LocalIndex element = 0; element < mesh->count; element++)
        tally_element(analysis, element, state + element * element_values, sums);
    exact_reduce_into(mesh->comm, sums, count, tallies);
    CsvText csv = {0};
    tabulate(analysis, tallies, &csv);
    return csv_write(&csv, analysis->context.folder, "modes.csv");
}

const Monitor modes_monitor = {.name = "filter_analysis",
                               .keys = KEY_TABLES(&modes_keys),
                               .create = create,
                               .destroy = destroy,
                               .write = write_modes};
