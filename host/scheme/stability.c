#include "host/scheme/stability.h"

#include <math.h>
#include <string.h>

#include "host/scheme/eigenvalues.h"
#include "host/scheme/runge_kutta.h"

enum { ANGLES = 17 };

typedef enum { ADVECTION, JUMP_DAMPING, DIFFUSION } Process;

/* The scheme on a row of unit elements, each of which holds `shift` times the values of the one before. */
typedef struct {
    const Basis *basis;
    const TimeScheme *scheme;
    double complex shift;
    Process process;
    double penalty;
} Wave;

static void interpolate(const Basis *basis, const double complex *values, double complex *at_flux) {
    for (int m = 0; m <= basis->n; m++) {
        at_flux[m] = 0;
        for (int i = 0; i < basis->n; i++)
            at_flux[m] += basis->to_flux[m * basis->n + i] * values[i];
    }
}

/* Differentiates with `upper_face` on the upper face, and what that implies on the lower one. */
static void differentiate(const Wave *wave, double complex *at_flux, double complex upper_face,
                          double complex *slopes) {
    const int n = wave->basis->n;
    at_flux[n] = upper_face;
    at_flux[0] = upper_face / wave->shift;
    for (int i = 0; i < n; i++) {
        slopes[i] = 0;
        for (int m = 0; m <= n; m++)
            slopes[i] += wave->basis->derivative[i * (n + 1) + m] * at_flux[m];
    }
}

/* For advection at speed -1, its upwinding alone, or diffusion with unit diffusivity. */
static void rate_of_change(const Wave *wave, const double complex *values, double complex *rates) {
    const int n = wave->basis->n;
    double complex line[MAX_N + 1] = {0};
    interpolate(wave->basis, values, line);
    const double complex inside = line[n];
    const double complex outside = wave->shift * line[0];
    const double complex faces[] = {
        [ADVECTION] = outside, [JUMP_DAMPING] = (outside - inside) / 2, [DIFFUSION] = (inside + outside) / 2};
    if (wave->process == JUMP_DAMPING)
        memset(line, 0, sizeof line);
    differentiate(wave, line, faces[wave->process], rates);
    if (wave->process != DIFFUSION)
        return;
    interpolate(wave->basis, rates, line);
    differentiate(wave, line,
                  (line[n] + wave->shift * line[0]) / 2 + wave->penalty * n * n * (outside - inside), rates);
}

static double amplification(const TimeScheme *scheme, double complex exponent) {
    double complex value = 1;
    double complex change = 0;
    for (int stage = 0; stage < scheme->stages; stage++) {
        const RungeKuttaStage coefficients = runge_kutta_stage(scheme, stage);
        change = coefficients.keep * change + exponent * value;
        value += coefficients.weight * change;
    }
    return cabs(value);
}

/* The Chebyshev flux points have a weakly growing mode that no step cures, so growth is left out. */
static double longest_step(const TimeScheme *scheme, double complex rate) {
    enum { BISECTIONS = 30 };
    const double complex direction = (fmin(creal(rate), 0) + I * cimag(rate)) / cabs(rate);
    double stable = 2;
    double unstable = 6;
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (stable + unstable) / 2;
        *(amplification(scheme, middle * direction) > 1 ? &unstable : &stable) = middle;
    }
    return stable / cabs(rate);
}

static void operator_matrix(const Wave *wave, SmallMatrix transposed) {
    for (int j = 0; j < wave->basis->n; j++) {
        double complex unit[MAX_N] = {0};
        unit[j] = 1;
        rate_of_change(wave, unit, transposed[j]);
    }
}

/* Turns the matrix of advection into that of sound in a cube, with the same wave along several directions.
 * Each of them changes the one pressure, but only its own velocity. */
static void couple_as_sound(int n, int directions, SmallMatrix transposed) {
    SmallMatrix leftward;
    memcpy(leftward, transposed, sizeof leftward);
    for (int j = 0; j < n; j++)
        for (int i = 0; i < n; i++) {
            const double complex rightward = conj(leftward[n - 1 - j][n - 1 - i]);
            const double complex damping = (leftward[j][i] + rightward) / 2;
            const double complex exchange = (leftward[j][i] - rightward) / 2;
            transposed[j][i] = directions * damping;
            transposed[n + j][i] = directions * exchange;
            transposed[j][n + i] = exchange;
            transposed[n + j][n + i] = damping;
        }
}

static double limit(Wave wave, int directions) {
    const int size = wave.basis->n * (directions > 1 ? 2 : 1);
    double step = INFINITY;
    for (int angle = 0; angle < ANGLES; angle++) {
        wave.shift = cexp(I * M_PI * angle / (ANGLES - 1));
        SmallMatrix transposed = {0};
        operator_matrix(&wave, transposed);
        if (directions > 1)
            couple_as_sound(wave.basis->n, directions, transposed);
        double complex rates[MOST_ROWS];
        eigenvalues(size, transposed, rates);
        for (int i = 0; i < size; i++)
            if (cabs(rates[i]) * step > 2)
                step = fmin(step, longest_step(wave.scheme, rates[i]));
    }
    return step;
}

/* From order 5 or so, sound along several directions is stiffer than the sum of the directions. */
static double oblique_sound(const Basis *basis, const TimeScheme *scheme, double advection) {
    double excess = 0;
    for (int directions = 2; directions <= 3; directions++)
        excess = fmax(excess,
                      (advection / limit((Wave){.basis = basis, .scheme = scheme}, directions) - directions) /
                          (directions - 1));
    return excess;
}

/* Rounding to a float hides the last bits, which differ between machines. */
StabilityLimits stability_limits(const Basis *basis, const TimeScheme *scheme, double penalty,
                                 RiemannSolver riemann) {
    double advection = limit((Wave){.basis = basis, .scheme = scheme}, 1);
    /* This flux also damps the waves that stand still, at the speed of sound. */
    if (riemann == RIEMANN_RUSANOV)
        advection =
            fmin(advection, limit((Wave){.basis = basis, .scheme = scheme, .process = JUMP_DAMPING}, 1));
    return (StabilityLimits){
        .advection = (float)advection,
        .oblique_sound = (float)oblique_sound(basis, scheme, advection),
        .diffusion = (float)limit(
            (Wave){.basis = basis, .scheme = scheme, .process = DIFFUSION, .penalty = penalty}, 1),
        .eddy_diffusion = (float)limit((Wave){.basis = basis, .scheme = scheme, .process = DIFFUSION}, 1),
        .decay = scheme->stable_decay};
}
