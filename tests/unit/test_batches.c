#include <math.h>

#include "host/monitors/averages/batches.h"
#include "tests/support/unit.h"

enum { WEIGHT, VALUE, WIDTH };

static void mean_of(const void *context, const double *sums, double *figures) {
    (void)context;
    figures[0] = sums[VALUE] / sums[WEIGHT];
}

static void advance(Batches *batches, Clock *clock, double dt, double value) {
    *clock = (Clock){.step = clock->step + 1, .time = clock->time + dt, .last_dt = dt};
    const double weight = batches_take_sample(batches, clock);
    batches_open(batches)[WEIGHT] += weight;
    batches_open(batches)[VALUE] += weight * value;
    if (batches_open_is_full(batches))
        batches_close(batches);
}

static void means_are_weighted_by_time_from_the_start(void **state) {
    (void)state;
    uint64_t seed = 1;
    Clock clock = {0};
    Batches batches = batches_create(WIDTH, 10, 1, &clock);
    double integral = 0;
    for (int step = 0; step < 1234; step++) {
        const double dt = 0.1 + unit_random(&seed);
        advance(&batches, &clock, dt, dt);
        const double within = fmax(0, fmin(dt, clock.time - 10));
        assert_near(batches_step_weight(&batches, &clock), within, 1e-12);
        integral += within * dt;
    }
    double mean = 0;
    double error = 0;
    batches_estimate(&batches, NULL, mean_of, NULL, 1, &mean, &error);
    assert_near(batches_duration(&batches), clock.time - 10, 1e-12);
    assert_near(mean, integral / (clock.time - 10), 1e-12);
    batches_destroy(&batches);
}

static void a_short_record_has_no_error_and_then_the_textbook_one(void **state) {
    (void)state;
    Clock clock = {0};
    Batches batches = batches_create(WIDTH, 0, 1, &clock);
    double mean = 0;
    double error = 0;
    for (int value = 1; value <= BATCHES_FOR_ERRORS; value++) {
        advance(&batches, &clock, 1, value);
        batches_estimate(&batches, NULL, mean_of, NULL, 1, &mean, &error);
        assert_true(value == BATCHES_FOR_ERRORS || isnan(error));
    }
    assert_near(error, sqrt(6.0 / 8), 1e-14); /* the sample variance of 1 to 8 is 6 */
    batches_destroy(&batches);
}

/* x' = a x + noise has a mean whose variance is that of the noise over (1 - a)^2 n. Taking the samples as
 * independent would give an error 4.4 times too small. */
static void errors_allow_for_correlation(void **state) {
    (void)state;
    enum { TRIALS = 300, STEPS = 3000 };
    const double memory = 0.9;
    uint64_t seed = 7;
    double variance = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        Clock clock = {0};
        Batches batches = batches_create(WIDTH, 0, 1, &clock);
        double value = 0;
        for (int step = 0; step < STEPS; step++) {
            value = memory * value + unit_random(&seed) - 0.5;
            advance(&batches, &clock, 1, value);
        }
        double mean = 0;
        double error = 0;
        batches_estimate(&batches, NULL, mean_of, NULL, 1, &mean, &error);
        variance += error * error / TRIALS;
        batches_destroy(&batches);
    }
    assert_near(sqrt(variance) / (sqrt(1.0 / 12 / STEPS) / (1 - memory)), 1, 0.06);
}

UNIT_TESTS(cmocka_unit_test(means_are_weighted_by_time_from_the_start),
           cmocka_unit_test(a_short_record_has_no_error_and_then_the_textbook_one),
           cmocka_unit_test(errors_allow_for_correlation))
