#include "tests/support/unit.h"

#include "kernels/models/wall/law.h"

static const Gas air = {.gamma = 1.4, .prandtl = 0.7, .heat_capacity = 3.5};

static double speed_at(const WallLaw *law, double height) {
    double slope = 0;
    return smooth_wall_speed(law, height, &slope);
}

static WallLaw random_law(uint64_t *seed) {
    const double von_karman = 0.3 + 0.2 * unit_random(seed);
    return wall_law_of(&air, von_karman, 10 * unit_random(seed), true);
}

static void the_law_inverts_to_round_off(void **state) {
    (void)state;
    uint64_t seed = 1;
    double worst = 0;
    for (int i = 0; i < 200000; i++) {
        const WallLaw law = random_law(&seed);
        const double decades = i % 2 ? 150 : 4;
        const double height = pow(10, decades * (2 * unit_random(&seed) - 1));
        const double error = smooth_wall_height(&law, height * speed_at(&law, height)) / height - 1;
        assert_near(error, 0, 2e-15);
        worst = fmax(worst, fabs(error));
    }
    print_message("largest relative error of y+: %.2g\n", worst);
}

static void the_law_joins_the_sublayer_to_the_log_law(void **state) {
    (void)state;
    const WallLaw law = wall_law_of(&air, 0.41, 5.2, true);
    assert_near(speed_at(&law, 1e-3) / 1e-3, 1, 1e-4);
    assert_near(speed_at(&law, 1e9), log(1e9) / 0.41 + 5.2, 1e-8);
}

static void rest_is_safe_and_gives_molecular_transport(void **state) {
    (void)state;
    const WallLaw law = wall_law_of(&air, 0.41, 5.2, true);
    const double speeds[] = {0, 5e-324, 1e-300, 1e-40, 1e-36, 1e-30, 1e-20};
    for (size_t i = 0; i < sizeof speeds / sizeof *speeds; i++) {
        WallLayer layer = {speeds[i], 1 + 1e-6, 1, 0.5, i % 2 ? 1e-3 : 0, 1, 0.01};
        const WallTransfer transfer = wall_transfer(&air, &law, &layer);
        assert_near(transfer.drag, 0.01 / 0.5, 1e-8);
        assert_near(transfer.heat_flux, 0.01 * 3.5 / 0.7 * 1e-6 / 0.5, 1e-13);

        layer.wall_viscosity = 0;
        assert_near(wall_transfer(&air, &law, &layer).drag, 0, speeds[i]);
        assert_near(wall_transfer(&air, &law, &layer).heat_flux, 0, speeds[i]);
    }
}

static void the_stress_rises_with_speed_and_roughness(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int i = 0; i < 20000; i++) {
        const WallLaw law = random_law(&seed);
        const double viscosity = pow(10, -9 * unit_random(&seed));
        WallLayer layer = {3 * unit_random(&seed), 0.3 + 3 * unit_random(&seed), 1, 1, 0, 1, viscosity};
        const double smooth = wall_transfer(&air, &law, &layer).drag;
        layer.roughness = pow(10, -1 - 9 * unit_random(&seed));
        const double rough = wall_transfer(&air, &law, &layer).drag;
        layer.speed *= 1.001;
        assert_true(smooth > 0 && rough >= smooth && 1.001 * wall_transfer(&air, &law, &layer).drag > rough);
    }
}

static void van_driests_ratio_is_its_integral(void **state) {
    (void)state;
    enum { POINTS = 20000 };
    uint64_t seed = 3;
    for (int i = 0; i < 20; i++) {
        const double temperature = 0.2 + 4 * unit_random(&seed);
        const double heating = i ? 5 * unit_random(&seed) : 0;
        double mean = 0;
        for (int point = 0; point < POINTS; point++) {
            const double share = (point + 0.5) / POINTS;
            mean += 1 / sqrt(1 + (temperature - 1) * share + heating * share * (1 - share)) / POINTS;
        }
        assert_near(van_driest_ratio(temperature, heating), mean, 1e-7);
    }
}

/* The mean flow at y = 0.2 of Trettel and Larsson's (2016) channel at Mach 1.7, and its wall fluxes. */
static void a_cooled_supersonic_wall_is_near_the_dns(void **state) {
    (void)state;
    const double gas_constant = 0.2472;
    const WallLaw law = wall_law_of(&air, 0.41, 5.2, true);
    const WallLayer layer = {0.92616, 1.45358 * gas_constant, 0.35812, 0.19876, 0, gas_constant, 1 / 4500.0};
    const WallTransfer transfer = wall_transfer(&air, &law, &layer);
    const double stress = transfer.drag * layer.speed / 3.5201e-3;
    const double heat_flux = transfer.heat_flux / 3.5227e-3;
    print_message("stress %.3f and heat flux %.3f of the DNS\n", stress, heat_flux);
    assert_near(stress, 1, 0.2);
    assert_near(heat_flux, 1, 0.2);
}

UNIT_TESTS(cmocka_unit_test(the_law_inverts_to_round_off),
           cmocka_unit_test(the_law_joins_the_sublayer_to_the_log_law),
           cmocka_unit_test(rest_is_safe_and_gives_molecular_transport),
           cmocka_unit_test(the_stress_rises_with_speed_and_roughness),
           cmocka_unit_test(van_driests_ratio_is_its_integral),
           cmocka_unit_test(a_cooled_supersonic_wall_is_near_the_dns))
