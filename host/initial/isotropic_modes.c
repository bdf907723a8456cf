#include "host/initial/isotropic_modes.h"

#include <math.h>
#include <string.h>

#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/base/parallel.h"
#include "host/base/points.h"
#include "host/base/random.h"
#include "host/base/text/nearest_name.h"
#include "host/base/text/table_file.h"
#include "host/initial/keys.h"
#include "host/models/inflow/columns.h"

/* Without a max_wavenumber, the spectrum's whole energy is that of so many shells. */
enum { ALL_SHELLS = 1 << 14 };

typedef struct {
    double wavenumber, energy;
} SpectrumPoint;

/* Columns count from 1. 0 if no title is among `names`. */
static int column_titled(const Table *table, const Column *titles, const char *const *names) {
    for (int column = 0; column < table->columns; column++)
        if (name_index(titles[column].title, names) >= 0)
            return column + 1;
    return 0;
}

/* A heading that names k and E decides, unless the case does. */
static void choose_columns(const InitialSettings *initial, const Table *table, int columns[2]) {
    SCOPED Column *titles = NEW(Column, table->columns);
    memcpy(columns, initial->spectrum_columns, sizeof(int[2]));
    if (!columns_from_titles(table, titles))
        return;
    const int titled[2] = {
        column_titled(table, titles, (const char *[]){"k", "kappa", "\u03BA", "wavenumber", NULL}),
        column_titled(table, titles, (const char *[]){"E", "Ek", "E_k", "energy", "spectrum", NULL})};
    const bool is_given = key_given(&initial->header, "spectrum_columns");
    if (titled[0] && titled[1] && !is_given) {
        memcpy(columns, titled, sizeof titled);
        if (titled[0] != 1 || titled[1] != 2)
            log_line("%s: by its heading, k is column %d and E is column %d", initial->spectrum_file,
                     titled[0], titled[1]);
        return;
    }
    const bool contradicts = (titled[0] && titled[0] != columns[0]) || (titled[1] && titled[1] == columns[0]);
    if (contradicts && columns[0] <= table->columns && columns[1] <= table->columns)
        log_line("warning: %s: the columns titled `%s` and `%s` are read as k and E. If that is wrong, set "
                 "initial.spectrum_columns.",
                 initial->spectrum_file, titles[columns[0] - 1].title, titles[columns[1] - 1].title);
}

static DsemStatus points_of_table(const InitialSettings *initial, const Table *table, SpectrumPoint *points,
                                  int *count) {
    const char *path = initial->spectrum_file;
    int columns[2];
    choose_columns(initial, table, columns);
    if (columns[0] > table->columns || columns[1] > table->columns)
        return key_reject(&initial->header, "spectrum_columns",
                          "%s has %d column(s), so there are no columns %d and %d. Name those of k and E.",
                          path, table->columns, columns[0], columns[1]);
    TRY(table_require_numbers(path, table, columns[0] - 1));
    TRY(table_require_numbers(path, table, columns[1] - 1));
    for (int row = 0; row < table->rows; row++) {
        const double *cells = table->values + (size_t)row * table->columns;
        const SpectrumPoint point = {cells[columns[0] - 1] * initial->spectrum_scale[0],
                                     cells[columns[1] - 1] * initial->spectrum_scale[1]};
        if (isnan(point.wavenumber) || isnan(point.energy))
            continue;
        if (point.wavenumber < 0 || point.energy < 0 || isinf(point.wavenumber + point.energy))
            return FAIL(DSEM_BAD_INPUT, "%s:%d: k and E must be finite and not negative. Mend the row.", path,
                        table->lines[row]);
        if (*count > 0 && point.wavenumber <= points[*count - 1].wavenumber)
            return FAIL(
                DSEM_BAD_INPUT,
                "%s:%d: k must grow from row to row. Sort the table, or check initial.spectrum_columns.",
                path, table->lines[row]);
        points[(*count)++] = point;
    }
    return *count >= 2 ? DSEM_OK
                       : FAIL(DSEM_BAD_INPUT, "%s: a spectrum needs at least two rows of k and E.", path);
}

/* A power law, or a straight line where there is none. */
static double energy_between(SpectrumPoint low, SpectrumPoint high, double wavenumber) {
    if (low.wavenumber > 0 && low.energy > 0 && high.energy > 0)
        return low.energy * pow(high.energy / low.energy,
                                log(wavenumber / low.wavenumber) / log(high.wavenumber / low.wavenumber));
    return low.energy +
           (high.energy - low.energy) * (wavenumber - low.wavenumber) / (high.wavenumber - low.wavenumber);
}

static DsemStatus tabulated_spectrum(const InitialSettings *initial, MPI_Comm comm, double width, int shells,
                                     double *spectrum) {
    __attribute__((cleanup(table_destroy))) Table table = {0};
    TRY(table_file_read(initial->spectrum_file, comm, &table));
    SCOPED SpectrumPoint *points = NEW(SpectrumPoint, table.rows);
    int count = 0;
    TRY(points_of_table(initial, &table, points, &count));
    for (int shell = 1, low = 0; shell <= shells; shell++) {
        const double wavenumber = shell * width;
        while (low + 2 < count && points[low + 1].wavenumber < wavenumber)
            low++;
        if (wavenumber >= points[0].wavenumber && wavenumber <= points[count - 1].wavenumber)
            spectrum[shell] = energy_between(points[low], points[low + 1], wavenumber);
    }
    return DSEM_OK;
}

/* Beyond the shells that are filled, a formula may overflow without harm. */
static DsemStatus formula_spectrum(const InitialSettings *initial, double width, int filled, int shells,
                                   double *spectrum) {
    for (int shell = 1; shell <= shells; shell++) {
        const double variables[FORMULA_VARIABLES] = {[FORMULA_WAVENUMBER] = shell * width};
        const double energy = formula_value(initial->spectrum, variables);
        if (energy >= 0 && isfinite(energy))
            spectrum[shell] = energy;
        else if (shell <= filled)
            return key_reject(&initial->header, "spectrum",
                              "is %g at k = %g. It must be finite and not negative.", energy, shell * width);
    }
    return DSEM_OK;
}

static double wavenumber_of(const IsotropicModes *modes, const int index[3], double vector[3]) {
    for (int axis = 0; axis < 3; axis++)
        vector[axis] = index[axis] * modes->spacing[axis];
    return point_norm(vector);
}

static int shell_of(const IsotropicModes *modes, double wavenumber) {
    return (int)lround(wavenumber / modes->shell_width);
}

/* Gives each shell exactly its energy, shared equally among its modes. */
static void share_among_modes(IsotropicModes *modes, MPI_Comm comm, const double *energies) {
    SCOPED int64_t *counts = NEW(int64_t, modes->last_shell + 1);
    const int ranks = comm_size(comm);
    for (int k = comm_rank(comm); k <= modes->reach[2]; k += ranks)
        for (int j = 0; j <= modes->reach[1]; j++)
            for (int i = 0; i <= modes->reach[0]; i++) {
                double vector[3];
                const int shell = shell_of(modes, wavenumber_of(modes, (int[]){i, j, k}, vector));
                if (shell <= modes->last_shell)
                    counts[shell] += 1 << ((i > 0) + (j > 0) + (k > 0));
            }
    MPI_Allreduce(MPI_IN_PLACE, counts, modes->last_shell + 1, MPI_INT64_T, MPI_SUM, comm);
    modes->amplitudes = NEW(double, modes->last_shell + 1);
    for (int shell = 1; shell <= modes->last_shell; shell++)
        modes->amplitudes[shell] = sqrt(2 * energies[shell] / (double)counts[shell]);
}

/* A box of 2 pi gets whole wavenumbers, so that a formula such as k <= 16 means what it says. */
static double fundamental(double length) {
    const double wavenumber = 2 * M_PI / length;
    return fabs(wavenumber - round(wavenumber)) < 1e-9 * wavenumber ? round(wavenumber) : wavenumber;
}

/* Turns the spectrum into the energy of each shell, and finds the last that the field holds. */
static DsemStatus scale_energies(const Case *settings, int filled, int shells, IsotropicModes *modes,
                                 double *spectrum) {
    const InitialSettings *initial = initial_settings(settings);
    double whole = 0;
    double kept = 0;
    for (int shell = 1; shell <= shells; shell++) {
        whole += spectrum[shell];
        kept += shell <= filled ? spectrum[shell] : 0;
    }
    if (!(kept > 0))
        return key_reject(
            &initial->header, initial->spectrum ? "spectrum" : "spectrum_file",
            "has no energy from k = %g to %g, the shells that this box and grid hold. Rescale it, "
            "refine the grid, or raise max_wavenumber.",
            modes->shell_width, filled * modes->shell_width);
    if (kept < 0.999 * whole)
        log_line("The initial field ends at k = %g and holds %.3g %% of its spectrum's energy. "
                 "initial.max_wavenumber sets another end.",
                 filled * modes->shell_width, 100 * kept / whole);
    const double speed = initial->turbulent_mach / settings->gas.mach;
    const double scale = speed > 0 ? speed * speed / 2 / whole : modes->shell_width;
    for (int shell = 1; shell <= filled; shell++) {
        spectrum[shell] *= scale;
        modes->last_shell = spectrum[shell] > 0 ? shell : modes->last_shell;
    }
    return DSEM_OK;
}

DsemStatus isotropic_modes_create(const Case *settings, MPI_Comm comm, const double lower[3],
                                  const double upper[3], double resolved, IsotropicModes *modes) {
    const InitialSettings *initial = initial_settings(settings);
    *modes = (IsotropicModes){.shell_width = INFINITY,
                              .seed = (uint64_t)initial->seed,
                              .dilatational_fraction = initial->dilatational_fraction};
    for (int axis = 0; axis < 3; axis++) {
        modes->origin[axis] = lower[axis];
        modes->spacing[axis] = fundamental(upper[axis] - lower[axis]);
        modes->shell_width = fmin(modes->shell_width, modes->spacing[axis]);
    }
    const double resolved_shells = fmin(ALL_SHELLS, resolved / modes->shell_width);
    if (initial->max_wavenumber > M_PI * resolved_shells)
        return key_reject(
            &initial->header, "max_wavenumber",
            "this grid resolves %d shells, and would fold much higher ones into them. Lower it.",
            (int)resolved_shells);
    const int filled = initial->max_wavenumber ? initial->max_wavenumber : (int)fmax(1, resolved_shells);
    const int shells = initial->max_wavenumber ? filled : ALL_SHELLS;
    SCOPED double *spectrum = NEW(double, shells + 1);
    TRY(initial->spectrum ? formula_spectrum(initial, modes->shell_width, filled, shells, spectrum)
                          : tabulated_spectrum(initial, comm, modes->shell_width, shells, spectrum));
    TRY(scale_energies(settings, filled, shells, modes, spectrum));
    for (int axis = 0; axis < 3; axis++)
        modes->reach[axis] = (int)((modes->last_shell + 0.5) * modes->shell_width / modes->spacing[axis]);
    share_among_modes(modes, comm, spectrum);
    return DSEM_OK;
}

static double random_angle(uint64_t seed, const int index[3], int draw) {
    enum { INDEX_BITS = 20 };
    uint64_t key = draw;
    for (int axis = 0; axis < 3; axis++)
        key = (key << INDEX_BITS) + (index[axis] + (1 << (INDEX_BITS - 1)));
    return 2 * M_PI * random_at(seed, key);
}

bool isotropic_mode(const IsotropicModes *modes, const int index[3], double complex mode[3]) {
    /* Each mode stands for its conjugate too, so half of the plane index[2] = 0 is left out. */
    if (index[2] == 0 && (index[1] < 0 || (index[1] == 0 && index[0] <= 0)))
        return false;
    double vector[3];
    const double wavenumber = wavenumber_of(modes, index, vector);
    const int shell = shell_of(modes, wavenumber);
    if (shell > modes->last_shell || modes->amplitudes[shell] == 0)
        return false;

    const double across = hypot(vector[0], vector[1]);
    const double cosine = across > 0 ? vector[0] / across : 1;
    const double sine = across > 0 ? vector[1] / across : 0;
    const double rise = vector[2] / wavenumber;
    const double first[3] = {sine, -cosine, 0};
    const double second[3] = {cosine * rise, sine * rise, -across / wavenumber};

    const double solenoidal = 2 * modes->amplitudes[shell] * sqrt(1 - modes->dilatational_fraction);
    const double dilatational = 2 * modes->amplitudes[shell] * sqrt(modes->dilatational_fraction);
    const double turn = random_angle(modes->seed, index, 0);
    const double sizes[3] = {solenoidal * cos(turn), solenoidal * sin(turn), dilatational};
    double complex parts[3];
    for (int i = 0; i < 3; i++)
        parts[i] = sizes[i] * cexp(I * random_angle(modes->seed, index, 1 + i));
    for (int axis = 0; axis < 3; axis++)
        mode[axis] =
            parts[0] * first[axis] + parts[1] * second[axis] + parts[2] * (vector[axis] / wavenumber);
    return true;
}
