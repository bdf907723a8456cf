/* One-dimensional spectra and two-point correlations on planes of a channel, averaged in time. */
#include <math.h>

#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/io/csv_text.h"
#include "host/monitors/averages/batches.h"
#include "host/monitors/averages/keys.h"
#include "host/monitors/monitor.h"
#include "host/monitors/spectra/keys.h"
#include "host/monitors/spectra/planes.h"
#include "host/scheme/exact_reduce.h"

static const char module_name[] = "line_spectra";

/* The variables are the FLOW_ ones from FLOW_U on. Each makes a pair with itself, and one more pair is that
 * of the shear stress. */
enum { LINE_VARIABLES = FLOW_VARIABLES - FLOW_U, SHEAR_PAIR = LINE_VARIABLES, PAIRS };

/* A batch holds one series for each height and direction: the weight, the sums of the variables, and then
 * [pair][mode]. Its figures are laid out as two such batches: the spectra, and the correlations. */
enum { SERIES_WEIGHT, SERIES_MEANS, SERIES_PRODUCTS = SERIES_MEANS + LINE_VARIABLES };

typedef struct {
    Planes planes;
    Batches batches;
    char *layout;
} LineSpectra;

static int mode_count(const Planes *planes, int direction) {
    return planes->axes[direction].points / 2 + 1;
}

static int series_start(const Planes *planes, int height, int direction) {
    const int first = SERIES_PRODUCTS + PAIRS * mode_count(planes, 0);
    const int second = SERIES_PRODUCTS + PAIRS * mode_count(planes, 1);
    return height * (first + second) + direction * first;
}

static int pair_member(const Planes *planes, int pair, int which) {
    const int normal = planes->channel.layers.axis;
    if (pair != SHEAR_PAIR)
        return pair;
    return which == 0 ? planes->channel.stream_axis : normal;
}

static size_t footprint(const Case *settings, int order, PartitionSize part) {
    const size_t planes = 2 * (size_t)spectra_settings(settings)->spectra_heights.count;
    /* A rank's part is compact, so a plane cuts about this many of its elements. */
    const size_t cuts = (size_t)ceil(pow((double)part.elements, 2.0 / 3));
    return sizeof(double) * planes * cuts * VARIABLES * (order + 1) * (order + 1);
}

static char *layout_of(const Planes *planes) {
    const NumberList *heights = &spectra_settings(planes->context.settings)->spectra_heights;
    TextBuffer layout = {0};
    text_append(&layout, "order %d on %d by %d points%s at %c =", planes->channel.layers.n - 1,
                planes->axes[0].points, planes->axes[1].points, planes->channel.folded ? ", folded," : "",
                axis_letter(planes->channel.layers.axis));
    for (int i = 0; i < heights->count; i++)
        text_append(&layout, " %.12g", heights->values[i]);
    return layout.text;
}

static DsemStatus create(const MonitorContext *context, void **self) {
    const SpectraSettings *settings = spectra_settings(context->settings);
    if (settings->spectra_heights.count == 0)
        return DSEM_OK;
    LineSpectra *spectra = *self = NEW(LineSpectra, 1);
    TRY(planes_create(context, &spectra->planes));
    spectra->batches = batches_create(series_start(&spectra->planes, spectra->planes.height_count, 0),
                                      statistics_settings(context->settings)->start, settings->spectra_every,
                                      solver_clock(context->solver));
    spectra->layout = layout_of(&spectra->planes);
    return DSEM_OK;
}

static void destroy(void *self) {
    LineSpectra *spectra = self;
    planes_destroy(&spectra->planes);
    batches_destroy(&spectra->batches);
    free(spectra->layout);
    free(spectra);
}

static DsemStatus restore(void *self, Checkpoint *checkpoint) {
    LineSpectra *spectra = self;
    return batches_restore(&spectra->batches, checkpoint, module_name, spectra->layout);
}

static DsemStatus save(void *self, Checkpoint *checkpoint) {
    const LineSpectra *spectra = self;
    return batches_save(&spectra->batches, checkpoint, module_name, spectra->layout);
}

static void add_modes(const Planes *planes, const Grid grids[LINE_VARIABLES], int direction, double weight,
                      ExactSum *sums) {
    const int modes = mode_count(planes, direction);
    for (size_t i = 0; i < grids[0].count; i++) {
        int at[3];
        grid_point(grids[0].size, grids[0].values[i].index, at);
        double complex values[LINE_VARIABLES];
        for (int variable = 0; variable < LINE_VARIABLES; variable++)
            values[variable] = grids[variable].values[i].value;
        if (at[2] >= planes->height_count)
            values[planes->channel.layers.axis] *= -1;

        ExactSum *series = sums + series_start(planes, at[2] % planes->height_count, direction);
        for (int pair = 0; pair < PAIRS; pair++)
            exact_add(&series[SERIES_PRODUCTS + pair * modes + at[direction]],
                      weight * mode_product(values[pair_member(planes, pair, 0)],
                                            values[pair_member(planes, pair, 1)]));
        if (at[direction] > 0)
            continue;
        exact_add(&series[SERIES_WEIGHT], weight);
        for (int variable = 0; variable < LINE_VARIABLES; variable++)
            exact_add(&series[SERIES_MEANS + variable], weight * creal(values[variable]));
    }
}

static void add_direction(const Planes *planes, int direction, double weight, ExactSum *sums) {
    Grid grids[LINE_VARIABLES];
    for (int variable = 0; variable < LINE_VARIABLES; variable++) {
        grids[variable] = planes_grid(planes, FLOW_U + variable);
        grid_transform(&grids[variable], direction, true);
    }
    add_modes(planes, grids, direction, weight, sums);
    for (int variable = 0; variable < LINE_VARIABLES; variable++)
        free(grids[variable].values);
}

static DsemStatus after_step(void *self) {
    LineSpectra *spectra = self;
    Planes *planes = &spectra->planes;
    Batches *batches = &spectra->batches;
    const double weight = batches_take_sample(batches, solver_clock(planes->context.solver));
    if (weight == 0)
        return DSEM_OK;
    TRY(planes_sample(planes));
    SCOPED ExactSum *sums = NEW(ExactSum, batches->width);
    for (int direction = 0; direction < 2; direction++)
        add_direction(planes, direction, weight, sums);
    exact_reduce_into(planes->context.mesh->comm, sums, batches->width, batches_open(batches));
    if (batches_open_is_full(batches))
        batches_close(batches);
    return DSEM_OK;
}

static void derive_series(const Planes *planes, int direction, const double *sums, double *spectra,
                          double *correlations) {
    const UniformAxis *axis = &planes->axes[direction];
    const int modes = mode_count(planes, direction);
    const double weight = sums[SERIES_WEIGHT];
    double variances[LINE_VARIABLES] = {0};
    for (int pair = 0; pair < PAIRS; pair++) {
        const int first = SERIES_PRODUCTS + pair * modes;
        const int one = pair_member(planes, pair, 0);
        const int other = pair_member(planes, pair, 1);
        for (int mode = 0; mode < modes; mode++)
            spectra[first + mode] = sums[first + mode] / weight;
        spectra[first] -= sums[SERIES_MEANS + one] / weight * (sums[SERIES_MEANS + other] / weight);
        covariance_of_modes(axis->points, spectra + first, correlations + first);
        if (pair != SHEAR_PAIR)
            variances[pair] = correlations[first];
        for (int mode = 0; mode < modes; mode++) {
            spectra[first + mode] *= mode_multiplicity(mode, axis->points) * axis->length / (2 * M_PI);
            correlations[first + mode] /= sqrt(variances[one] * variances[other]);
        }
    }
}

static void derive(const void *context, const double *sums, double *figures) {
    const LineSpectra *spectra = context;
    for (int height = 0; height < spectra->planes.height_count; height++)
        for (int direction = 0; direction < 2; direction++) {
            const int start = series_start(&spectra->planes, height, direction);
            derive_series(&spectra->planes, direction, sums + start, figures + start,
                          figures + spectra->batches.width + start);
        }
}

static DsemStatus write_table(const Planes *planes, bool of_spectra, const double *figures,
                              const double *errors) {
    static const char *const shears[3] = {"uv", "uw", "vw"};
    const char *const names[PAIRS] = {
        "uu", "vv", "ww", "pp", "tt", shears[planes->channel.stream_axis + planes->channel.layers.axis - 1]};
    CsvText csv = {0};
    csv_words(&csv, of_spectra ? "height,direction,k" : "height,direction,separation");
    for (int pair = 0; pair < PAIRS; pair++)
        csv_name_with_error(&csv, names[pair]);
    csv_end_row(&csv);
    for (int series = 0; series < 2 * planes->height_count; series++) {
        const UniformAxis *axis = &planes->axes[series % 2];
        const int modes = mode_count(planes, series % 2);
        const int start = series_start(planes, series / 2, series % 2) + SERIES_PRODUCTS;
        for (int mode = 0; mode < modes; mode++) {
            csv_number(&csv, spectra_settings(planes->context.settings)->spectra_heights.values[series / 2]);
            csv_words(&csv, (char[]){axis_letter(axis->layers.axis), '\0'});
            csv_number(&csv, mode * (of_spectra ? 2 * M_PI / axis->length : axis->length / axis->points));
            for (int pair = 0; pair < PAIRS; pair++) {
                csv_number(&csv, figures[start + pair * modes + mode]);
                csv_number(&csv, errors[start + pair * modes + mode]);
            }
            csv_end_row(&csv);
        }
    }
    return csv_write(&csv, planes->context.folder, of_spectra ? "line_spectra.csv" : "correlations.csv");
}

static DsemStatus write_tables(void *self, WriteOccasion occasion) {
    const LineSpectra *spectra = self;
    const int width = spectra->batches.width;
    if (occasion == WRITE_AT_END && batches_samples(&spectra->batches) == 0)
        log_line("warning: there are no line spectra, since the run took no sample after statistics.start. "
                 "Run for longer, or lower statistics.spectra_every.");
    if (batches_samples(&spectra->batches) == 0)
        return DSEM_OK;
    SCOPED double *figures = NEW(double, 2 * width);
    SCOPED double *errors = NEW(double, 2 * width);
    batches_estimate(&spectra->batches, NULL, derive, spectra, 2 * width, figures, errors);
    TRY(write_table(&spectra->planes, true, figures, errors));
    return write_table(&spectra->planes, false, figures + width, errors + width);
}

const Monitor line_spectra_monitor = {.name = module_name,
                                      .keys = KEY_TABLES(&spectra_keys),
                                      .average_files =
                                          (const char *const[]){"line_spectra.csv", "correlations.csv", NULL},
                                      .footprint = footprint,
                                      .create = create,
                                      .destroy = destroy,
                                      .restore = restore,
                                      .after_step = after_step,
                                      .save = save,
                                      .write = write_tables};
