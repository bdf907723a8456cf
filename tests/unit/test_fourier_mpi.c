#include <math.h>

#include "host/base/memory.h"
#include "host/monitors/spectra/fourier.h"
#include "tests/support/unit.h"

static double complex direct_transform(const int size[3], const double *field, const int mode[3]) {
    const int total = size[0] * size[1] * size[2];
    double complex sum = 0;
    for (int index = 0; index < total; index++) {
        int point[3];
        grid_point(size, index, point);
        double turns = 0;
        for (int axis = 0; axis < 3; axis++)
            turns += (double)mode[axis] * point[axis] / size[axis];
        sum += field[index] * cexp(-2 * M_PI * I * turns);
    }
    return sum / total;
}

static void check_size(const int size[3], uint64_t *seed) {
    const int total = size[0] * size[1] * size[2];
    SCOPED double *field = NEW(double, total);
    Grid grid = {MPI_COMM_WORLD, {size[0], size[1], size[2]}, 0, NEW(GridValue, total)};
    double mean_square = 0;
    for (int index = total - 1; index >= 0; index--) {
        field[index] = unit_random(seed);
        mean_square += field[index] * field[index] / total;
        if ((int)(unit_random(seed) * comm_size(grid.comm)) == comm_rank(grid.comm))
            grid.values[grid.count++] = (GridValue){index, field[index]};
    }
    for (int axis = 0; axis < 3; axis++)
        grid_transform(&grid, axis, axis == 0);
    double power = 0;
    for (size_t i = 0; i < grid.count; i++) {
        int mode[3];
        grid_point(grid.size, grid.values[i].index, mode);
        assert_near(cabs(grid.values[i].value - direct_transform(size, field, mode)), 0, 1e-14);
        power +=
            mode_multiplicity(mode[0], size[0]) * mode_product(grid.values[i].value, grid.values[i].value);
    }
    MPI_Allreduce(MPI_IN_PLACE, &power, 1, MPI_DOUBLE, MPI_SUM, grid.comm);
    assert_near(power, mean_square, 1e-14);
    free(grid.values);
}

static void scattered_grids_match_the_direct_sum_and_parseval(void **state) {
    (void)state;
    const int sizes[][3] = {{4, 6, 5}, {7, 3, 4}, {2, 1, 1}, {9, 2, 1}};
    uint64_t seed = 5;
    for (int i = 0; i < COUNT_OF(sizes); i++)
        check_size(sizes[i], &seed);
}

static void a_single_wave_correlates_as_a_cosine(void **state) {
    (void)state;
    for (int length = 7; length <= 8; length++) {
        double covariance[5];
        covariance_of_modes(length, (double[5]){0, 0, 0.25}, covariance);
        for (int shift = 0; shift <= length / 2; shift++)
            assert_near(covariance[shift], cos(4 * M_PI * shift / length) / 2, 1e-15);
    }
}

UNIT_TESTS(cmocka_unit_test(scattered_grids_match_the_direct_sum_and_parseval),
           cmocka_unit_test(a_single_wave_correlates_as_a_cosine))
