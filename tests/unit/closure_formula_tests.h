/* The closures' formulas against values worked out by hand, or by other means. Compiled in each precision. */
#pragma once

#include "tests/support/unit.h"

#include "kernels/cpu/platform.h"

#include "kernels/models/les/closures/closures.h"
#include "kernels/models/les/factors.h"

#define TOLERANCE BY_PRECISION(1e-11, 3e-6)
/* Where two singular values meet, a closed form keeps half of the digits. */
#define ROOT_TOLERANCE BY_PRECISION(1e-7, 1e-3)

typedef struct {
    double at[3][3];
} Matrix;

static Gradients gradients_of(Matrix matrix) {
    Gradients gradients = {.theta = vector_zero()};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            gradients.velocity[i].at[j] = splat(matrix.at[i][j]);
    return gradients;
}

static double rate_in_box(ClosureModel model, Matrix matrix, const double widths[3]) {
    const double volume = widths[0] * widths[1] * widths[2];
    real metric[9];
    for (int entry = 0; entry < 9; entry++)
        metric[entry] = splat(entry % 4 == 0 ? volume / widths[entry / 4] : 0);
    const Gradients gradients = gradients_of(matrix);
    const ClosurePoint point = {&gradients, metric, 1, splat(cbrt(volume))};
    return LANE(closure_rate(model, &point), 0);
}

static double rate_of(ClosureModel model, Matrix matrix) {
    return rate_in_box(model, matrix, (double[]){0.5, 0.5, 0.5});
}

static Matrix random_matrix(uint64_t *seed, double scale) {
    Matrix matrix;
    for (int entry = 0; entry < 9; entry++)
        matrix.at[entry / 3][entry % 3] = scale * (2 * unit_random(seed) - 1);
    return matrix;
}

/* Turns the rows, or the columns, by a random angle about each axis. */
static Matrix turned(Matrix matrix, bool by_rows, uint64_t *seed) {
    for (int axis = 0; axis < 3; axis++) {
        const double angle = 2 * M_PI * unit_random(seed);
        for (int k = 0; k < 3; k++) {
            double *first = by_rows ? &matrix.at[axis][k] : &matrix.at[k][axis];
            double *second = by_rows ? &matrix.at[(axis + 1) % 3][k] : &matrix.at[k][(axis + 1) % 3];
            const double old = *first;
            *first = cos(angle) * old - sin(angle) * *second;
            *second = sin(angle) * old + cos(angle) * *second;
        }
    }
    return matrix;
}

static void only_smagorinsky_acts_on_pure_shear(void **state) {
    (void)state;
    const Matrix shear = {{{0, 3, 0}, {0, 0, 0}, {0, 4, 0}}};
    assert_near(rate_of(CLOSURE_SMAGORINSKY, shear), 5, TOLERANCE);
    assert_near(rate_of(CLOSURE_WALE, shear), 0, TOLERANCE);
    assert_near(rate_of(CLOSURE_VREMAN, shear), 0, TOLERANCE);
    assert_near(rate_of(CLOSURE_SIGMA, shear), 0, TOLERANCE);
}

/* Sd:Sd = 2/3 and S = 0 for WALE; B = 1 and alpha:alpha = 2 for Vreman. */
static void rigid_rotation_has_its_known_values(void **state) {
    (void)state;
    const Matrix rotation = {{{0, -1, 0}, {1, 0, 0}, {0, 0, 0}}};
    assert_near(rate_of(CLOSURE_SMAGORINSKY, rotation), 0, TOLERANCE);
    assert_near(rate_of(CLOSURE_WALE, rotation), pow(2.0 / 3, 0.25), TOLERANCE);
    assert_near(rate_of(CLOSURE_VREMAN, rotation), sqrt(0.5), TOLERANCE);
    assert_near(rate_of(CLOSURE_SIGMA, rotation), 0, TOLERANCE);
}

static void expansions_have_their_known_values(void **state) {
    (void)state;
    const Matrix axial = {{{2, 0, 0}, {0, -1, 0}, {0, 0, -1}}};
    assert_near(rate_of(CLOSURE_SMAGORINSKY, axial), sqrt(12), TOLERANCE);
    assert_near(rate_of(CLOSURE_WALE, axial), pow(6, 1.5) / (pow(6, 2.5) + pow(6, 1.25)), TOLERANCE);
    assert_near(rate_of(CLOSURE_VREMAN, axial), sqrt(1.5), TOLERANCE);
    assert_near(rate_of(CLOSURE_SIGMA, axial), 0, ROOT_TOLERANCE);
    const Matrix isotropic = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    assert_near(rate_of(CLOSURE_SMAGORINSKY, isotropic), sqrt(6), TOLERANCE);
    assert_near(rate_of(CLOSURE_WALE, isotropic), 0, TOLERANCE);
    assert_near(rate_of(CLOSURE_VREMAN, isotropic), 1, TOLERANCE);
    assert_near(rate_of(CLOSURE_SIGMA, isotropic), 0, TOLERANCE);
}

/* Above a no-slip wall, u and w go as y and, by continuity, v as y^2. */
static double decay_power(ClosureModel model) {
    double rates[2];
    for (int i = 0; i < 2; i++) {
        const double y = 1e-3 * (i + 1);
        const Matrix flow = {
            {{0.7 * y, 1, 0.4 * y}, {0.3 * y * y, -0.9 * y, -0.6 * y * y}, {-0.5 * y, 0.25, 0.2 * y}}};
        rates[i] = rate_of(model, flow);
    }
    return log2(rates[1] / rates[0]);
}

static void models_decay_towards_a_wall_as_published(void **state) {
    (void)state;
    assert_near(decay_power(CLOSURE_SMAGORINSKY), 0, 0.02);
    assert_near(decay_power(CLOSURE_VREMAN), 1, 0.02);
    assert_near(decay_power(CLOSURE_WALE), 3, 0.02);
    assert_near(decay_power(CLOSURE_SIGMA), 3, 0.02);
}

static void sigma_finds_planted_singular_values(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < 2000; trial++) {
        const bool is_double_root = trial % 10 == 0;
        const double second = is_double_root ? 1 : 0.05 + 0.9 * unit_random(&seed);
        const double third = second * (0.9 * unit_random(&seed));
        const Matrix diagonal = {{{1, 0, 0}, {0, trial % 2 ? second : -second, 0}, {0, 0, third}}};
        const Matrix matrix = turned(turned(diagonal, true, &seed), false, &seed);
        assert_near(rate_of(CLOSURE_SIGMA, matrix), third * (1 - second) * (second - third),
                    is_double_root ? ROOT_TOLERANCE : TOLERANCE);
    }
}

static void vreman_takes_each_width_of_a_stretched_element(void **state) {
    (void)state;
    uint64_t seed = 2;
    const double widths[3] = {2, 0.125, 4}; /* of volume 1 */
    for (int trial = 0; trial < 100; trial++) {
        const Matrix flow = random_matrix(&seed, 1);
        double beta[3][3] = {{0}};
        double norm = 0;
        for (int m = 0; m < 3; m++)
            for (int i = 0; i < 3; i++) {
                norm += flow.at[i][m] * flow.at[i][m];
                for (int j = 0; j < 3; j++)
                    beta[i][j] += widths[m] * widths[m] * flow.at[i][m] * flow.at[j][m];
            }
        double invariant = 0;
        for (int i = 0; i < 3; i++)
            invariant += beta[i][i] * beta[(i + 1) % 3][(i + 1) % 3] - pow(beta[i][(i + 1) % 3], 2);
        assert_near(rate_in_box(CLOSURE_VREMAN, flow, widths), sqrt(invariant / norm), 10 * TOLERANCE);
    }
}

static void models_scale_with_the_gradient_down_to_zero(void **state) {
    (void)state;
    for (ClosureModel model = CLOSURE_NONE + 1; model < CLOSURE_VMS_SMAGORINSKY; model++) {
        const double unit = rate_of(model, random_matrix(&(uint64_t){3}, 1));
        assert_true(unit > 1e-3);
        for (int power = -5; power <= 15; power += 5) {
            const double scale = pow(10, power);
            assert_near(rate_of(model, random_matrix(&(uint64_t){3}, scale)) / scale, unit, TOLERANCE);
        }
        for (int power = -50; power <= -12; power++)
            assert_near(rate_of(model, random_matrix(&(uint64_t){3}, pow(10, power))), 0, 1e-11);
        assert_true(rate_of(model, (Matrix){{{0}}}) == 0);
    }
}

static double wall_sensor_of(double x, double y, double z) {
    return LANE(directional_wall_sensor((Vector){{splat(x), splat(y), splat(z)}}), 0);
}

static void wall_sensor_vanishes_for_a_gradient_along_one_axis(void **state) {
    (void)state;
    assert_near(wall_sensor_of(0, 0, 0), 0, 1e-14);
    assert_near(wall_sensor_of(50, 0, 0), 0, 1e-14);
    assert_near(wall_sensor_of(0, -50, 0), 0, 1e-14);
    assert_near(wall_sensor_of(0, 0, 50), 0, 1e-14);
    assert_true(wall_sensor_of(1, 0, -1) > 0.1);
}

static double shock_sensor_of(Matrix matrix) {
    const Gradients gradients = gradients_of(matrix);
    return LANE(shock_sensor(&gradients), 0);
}

static void shock_sensor_tells_vortices_from_shocks(void **state) {
    (void)state;
    assert_near(shock_sensor_of((Matrix){{{0, -1, 0}, {1, 0, 0}, {0, 0, 0}}}), 1, TOLERANCE);
    assert_near(shock_sensor_of((Matrix){{{-9, 0, 0}, {0, 0, 0}, {0, 0, 0}}}), 0, TOLERANCE);
    assert_near(shock_sensor_of((Matrix){{{-3, 4, 0}, {0, 0, 0}, {0, 0, 0}}}), 0.64, 1e-6);
    assert_near(shock_sensor_of((Matrix){{{1, 1e-9, 0}, {0, -1, 0}, {0, 0, 0}}}), 0, 1e-6);
    assert_true(shock_sensor_of((Matrix){{{0}}}) == 0);
}

static void dampings_vanish_on_a_wall_and_leave_the_far_field(void **state) {
    (void)state;
    assert_near(LANE(van_driest_factor(splat(0)), 0), 0, TOLERANCE);
    assert_near(LANE(van_driest_factor(splat(1e6)), 0), 1, TOLERANCE);
    assert_near(LANE(mason_thomson_factor(splat(0), 2), 0), 1, TOLERANCE);
    assert_near(LANE(mason_thomson_factor(splat(1e12), 8), 0), 0, TOLERANCE);
}

UNIT_TESTS(cmocka_unit_test(only_smagorinsky_acts_on_pure_shear),
           cmocka_unit_test(rigid_rotation_has_its_known_values),
           cmocka_unit_test(expansions_have_their_known_values),
           cmocka_unit_test(models_decay_towards_a_wall_as_published),
           cmocka_unit_test(sigma_finds_planted_singular_values),
           cmocka_unit_test(vreman_takes_each_width_of_a_stretched_element),
           cmocka_unit_test(models_scale_with_the_gradient_down_to_zero),
           cmocka_unit_test(wall_sensor_vanishes_for_a_gradient_along_one_axis),
           cmocka_unit_test(shock_sensor_tells_vortices_from_shocks),
           cmocka_unit_test(dampings_vanish_on_a_wall_and_leave_the_far_field))
