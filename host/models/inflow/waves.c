#include "host/models/inflow/waves.h"

#include <string.h>

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/base/random.h"
#include "host/models/inflow/keys.h"
#include "host/scheme/exact_reduce.h"

enum { WIDEST_RANGE = 256 };

/* A spectrum of unit length has 99.5 % of its energy below this wavenumber, along any one axis. */
static const double spectrum_end = 4.5;

/* Wavenumbers knee sinh(s), for s up to `extent`: evenly spaced for the largest eddies, then geometrically.
 */
typedef struct {
    double knee, extent;
} Spacing;

/* Eddies near a wall travel faster than the mean flow there. */
static double carrying_speed(const Waves *waves, const PointTarget *target) {
    return fmax(point_norm(target->mean + VELOCITY), waves->least_speed);
}

/* Rounded outwards, so that the waves rarely depend on where the points are, and so on the order. The ladder
 * of values avoids those that users type. */
static Spacing spacing_for(double least_rate, double most_rate, MPI_Comm comm) {
    const double shift = 0.1;
    MPI_Allreduce(MPI_IN_PLACE, &least_rate, 1, MPI_DOUBLE, MPI_MIN, comm);
    MPI_Allreduce(MPI_IN_PLACE, &most_rate, 1, MPI_DOUBLE, MPI_MAX, comm);
    const double knee = exp2(floor(log2(least_rate) - shift) + shift);
    const double range = fmin(exp2(ceil(log2(most_rate) - shift) + shift) / knee, WIDEST_RANGE);
    return (Spacing){2 * knee, asinh(spectrum_end * range / 2)};
}

static double spaced(Spacing spacing, double fraction) {
    return spacing.knee * sinh(spacing.extent * fraction);
}

/* The inlet as a whole. */
typedef struct {
    double centre[3], velocity[3];
    Spacing frequencies, wavenumbers;
} InletMeans;

static InletMeans inlet_means(const Inlet *inlet, Waves *waves) {
    enum { AREA, CENTRE, FLOW_RATE = CENTRE + 3, SUMS = FLOW_RATE + 3 };
    MPI_Comm comm = inlet->mesh->comm;
    ExactSum sums[SUMS] = {0};
    double fastest = 0;
    for (const InletPoint *point = inlet->points; point < inlet->points + inlet->count; point++) {
        const PointTarget *target = &point->target;
        exact_add(&sums[AREA], point->area);
        for (int d = 0; d < 3; d++) {
            exact_add(&sums[CENTRE + d], point->area * point->position[d]);
            exact_add(&sums[FLOW_RATE + d],
                      point->area * target->axes[0][d] * point_norm(target->mean + VELOCITY));
            fastest = fmax(fastest, fmax(point_norm(target->mean + VELOCITY), sqrt(target->stress[d][d])));
        }
    }
    double totals[SUMS] = {0};
    exact_reduce_into(comm, sums, SUMS, totals);
    MPI_Allreduce(MPI_IN_PLACE, &fastest, 1, MPI_DOUBLE, MPI_MAX, comm);
    waves->least_speed = fastest / 2;

    double least[2] = {INFINITY, INFINITY};
    double most[2] = {0, 0};
    for (const InletPoint *point = inlet->points; point < inlet->points + inlet->fluctuating_count; point++)
        for (int axis = 0; axis < 3; axis++) {
            const double rate =
                (axis ? 1 : carrying_speed(waves, &point->target)) / point->target.lengths[axis];
            least[axis > 0] = fmin(least[axis > 0], rate);
            most[axis > 0] = fmax(most[axis > 0], rate);
        }
    InletMeans whole = {0};
    whole.frequencies = spacing_for(least[0], most[0], comm);
    whole.wavenumbers = spacing_for(least[1], most[1], comm);
    for (int d = 0; d < 3; d++) {
        whole.centre[d] = totals[CENTRE + d] / totals[AREA];
        whole.velocity[d] = totals[FLOW_RATE + d] / totals[AREA];
    }
    return whole;
}

/* Moves a wavevector a little, so that the wave repeats over each of the mesh's periods. Each move is normal
 * to the periods before it, and so keeps their fit. */
static void fit_periods(const Mesh *mesh, double wavevector[3]) {
    double normals[3][3];
    int count = 0;
    for (int i = 0; i < mesh->period_count && count < 3; i++) {
        const double *offset = mesh->periods[i].offset;
        double *normal = normals[count];
        memcpy(normal, offset, sizeof(double[3]));
        for (int earlier = 0; earlier < count; earlier++) {
            const double share =
                point_dot(offset, normals[earlier]) / point_dot(normals[earlier], normals[earlier]);
            for (int d = 0; d < 3; d++)
                normal[d] -= share * normals[earlier][d];
        }
        if (point_norm(normal) < 1e-6 * point_norm(offset))
            continue;
        const double misfit = remainder(point_dot(wavevector, offset), 2 * M_PI) / point_dot(normal, offset);
        for (int d = 0; d < 3; d++)
            wavevector[d] -= misfit * normal[d];
        count++;
    }
}

/* The two wavenumbers follow the additive sequence of the plastic number, which covers a square evenly. */
static Wave wave_of(const Inlet *inlet, const Waves *waves, const InletMeans *whole, int index) {
    enum { SHIFT, PHASE = 3, POLAR, AZIMUTH, DRAWS };
    static const double strides[2] = {0.7548776662466927, 0.5698402909980532};
    const uint64_t seed = inflow_of(inlet->boundary)->seed;
    const uint64_t draws = (uint64_t)DRAWS * index;
    const double frequency = waves->frequencies[index / WAVES_PER_FREQUENCY];
    const double along = frequency / fmax(point_norm(whole->velocity), waves->least_speed);

    Wave wave = {.phase = 2 * M_PI * random_at(seed, draws + PHASE) -
                          along * point_dot(waves->axes[0], whole->centre)};
    double volume = hypot(frequency / whole->frequencies.knee, 1);
    for (int axis = 0; axis < 2; axis++) {
        const double fraction = fmod(random_at(seed, SHIFT + axis) + index * strides[axis], 1);
        wave.across[axis] = spaced(whole->wavenumbers, 2 * fraction - 1);
        volume *= hypot(wave.across[axis] / whole->wavenumbers.knee, 1);
    }
    for (int d = 0; d < 3; d++)
        wave.wavevector[d] = along * waves->axes[0][d] + wave.across[0] * waves->axes[1][d] +
                             wave.across[1] * waves->axes[2][d];
    fit_periods(inlet->mesh, wave.wavevector);

    const double cosine = 2 * random_at(seed, draws + POLAR) - 1;
    const double azimuth = 2 * M_PI * random_at(seed, draws + AZIMUTH);
    wave.potential[0] = sqrt(volume) * cosine;
    wave.potential[1] = sqrt(volume * (1 - cosine * cosine)) * cos(azimuth);
    wave.potential[2] = sqrt(volume * (1 - cosine * cosine)) * sin(azimuth);
    return wave;
}

Waves waves_create(const Inlet *inlet) {
    const InflowSettings *inflow = inflow_of(inlet->boundary);
    Waves waves = {0};
    int fluctuates = inlet->fluctuating_count > 0;
    MPI_Allreduce(MPI_IN_PLACE, &fluctuates, 1, MPI_INT, MPI_LOR, inlet->mesh->comm);
    if (!fluctuates)
        return waves;
    const InletMeans whole = inlet_means(inlet, &waves);
    axes_along(&inlet->target->axes, whole.velocity, (double[3]){0}, waves.axes);
    waves.frequency_count = inflow->frequencies;
    waves.frequencies = NEW(double, waves.frequency_count);
    waves.waves = NEW(Wave, waves.frequency_count * WAVES_PER_FREQUENCY);
    /* The jitter leaves the frequencies with no common period, and no two so close that they beat slowly. */
    for (int i = 0; i < waves.frequency_count; i++)
        waves.frequencies[i] =
            spaced(whole.frequencies,
                   (i + 0.25 + 0.5 * random_at(~(uint64_t)inflow->seed, i)) / waves.frequency_count);
    for (int i = 0; i < waves.frequency_count * WAVES_PER_FREQUENCY; i++)
        waves.waves[i] = wave_of(inlet, &waves, &whole, i);
    return waves;
}

void waves_destroy(Waves *waves) {
    free(waves->frequencies);
    free(waves->waves);
    *waves = (Waves){0};
}

void waves_rotate_tensor(const Waves *waves, const PointTarget *target, const double tensor[3][3],
                         double turned[3][3]) {
    double cosines[3][3];
    for (int i = 0; i < 9; i++)
        cosines[i / 3][i % 3] = point_dot(waves->axes[i / 3], target->axes[i % 3]);
    for (int i = 0; i < 9; i++) {
        turned[i / 3][i % 3] = 0;
        for (int k = 0; k < 3; k++)
            turned[i / 3][i % 3] += cosines[i / 3][k] * point_dot(tensor[k], cosines[i % 3]);
    }
}

void waves_at(const Waves *waves, const InletPoint *point, double *amplitudes) {
    const double negligible_exponent = 12;
    const double *lengths = point->target.lengths;
    const double speed = carrying_speed(waves, &point->target);
    double stretch[3][3];
    waves_rotate_tensor(waves, &point->target,
                        (const double[3][3]){{lengths[0]}, {0, lengths[1]}, {0, 0, lengths[2]}}, stretch);
    memset(amplitudes, 0, sizeof(double[6]) * waves->frequency_count);
    for (int i = 0; i < waves->frequency_count * WAVES_PER_FREQUENCY; i++) {
        const Wave *wave = &waves->waves[i];
        const int frequency = i / WAVES_PER_FREQUENCY;
        const double local[3] = {waves->frequencies[frequency] / speed, wave->across[0], wave->across[1]};
        const double scaled[3] = {point_dot(stretch[0], local), point_dot(stretch[1], local),
                                  point_dot(stretch[2], local)};
        const double exponent = point_dot(scaled, scaled) / (2 * M_PI);
        if (exponent > negligible_exponent)
            continue;
        double velocity[3];
        point_cross(wave->potential, scaled, velocity);
        const double weight = exp(-exponent);
        const double angle = point_dot(wave->wavevector, point->position) + wave->phase;
        for (int d = 0; d < 3; d++) {
            amplitudes[6 * frequency + d] += weight * cos(angle) * velocity[d];
            amplitudes[6 * frequency + 3 + d] += weight * sin(angle) * velocity[d];
        }
    }
}
