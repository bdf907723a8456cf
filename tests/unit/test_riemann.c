/* Properties of the Riemann solvers, on seeded random states. */
#include "tests/support/unit.h"

#include "kernels/cpu/platform.h"

#include "kernels/equations/riemann/riemann.h"

enum { TRIALS = 200 };
static const Gas air = {.gamma = 1.4, .heat_capacity = 3.5};
static uint64_t seed = 1;

static real random_between(double lower, double upper) {
    return splat(lower + (upper - lower) * unit_random(&seed));
}

static Vector random_vector(void) {
    Vector vector;
    for (int axis = 0; axis < 3; axis++)
        vector.at[axis] = random_between(-1, 1);
    return vector;
}

static Vector random_normal(void) {
    const Vector vector = random_vector();
    return vector_scale(1 / real_sqrt(dot(vector, vector)), vector);
}

static State random_state(void) {
    State state = {.velocity = random_vector()};
    state.density = random_between(0.2, 3);
    state.theta = random_between(0.2, 3);
    return state;
}

static double distance(Conserved left, double sign, Conserved right) {
    double sum = 0;
    for (int v = 0; v < VARIABLES; v++)
        sum += fabs(LANE(CONSERVED_AT(left, v) - sign * CONSERVED_AT(right, v), 0));
    return sum;
}

static void every_solver_is_consistent_and_conservative(void **unused) {
    (void)unused;
    for (RiemannSolver solver = RIEMANN_ROE; solver <= RIEMANN_RUSANOV; solver++)
        for (int trial = 0; trial < TRIALS; trial++) {
            const State left = random_state();
            const State right = random_state();
            const Vector normal = random_normal();
            const Conserved same = riemann_flux(solver, &air, left, left, normal);
            assert_near(distance(same, 1, inviscid_flux(&air, left, normal)), 0, 1e-13);
            const Conserved back = riemann_flux(solver, &air, right, left, vector_scale(splat(-1), normal));
            assert_near(distance(riemann_flux(solver, &air, left, right, normal), -1, back), 0, 1e-12);
        }
}

static void supersonic_flow_and_contacts_are_upwinded_exactly(void **unused) {
    (void)unused;
    for (RiemannSolver solver = RIEMANN_ROE; solver <= RIEMANN_HLLC; solver++)
        for (int trial = 0; trial < TRIALS; trial++) {
            State left = random_state();
            State right = random_state();
            const Vector normal = random_normal();
            left.velocity = vector_step(left.velocity, splat(6), normal);
            right.velocity = vector_step(right.velocity, splat(6), normal);
            Conserved flux = riemann_flux(solver, &air, left, right, normal);
            assert_near(distance(flux, 1, inviscid_flux(&air, left, normal)), 0, 1e-11);

            left.velocity = vector_step(vector_tangential(left.velocity, normal), splat(0.1), normal);
            right.velocity = vector_step(vector_tangential(right.velocity, normal), splat(0.1), normal);
            right.theta = state_pressure(left) / right.density;
            flux = riemann_flux(solver, &air, left, right, normal);
            assert_near(distance(flux, 1, inviscid_flux(&air, left, normal)), 0, 1e-12);
        }
}

/* A standing Mach 2 shock has a density ratio of 8/3 and a pressure ratio of 4.5. */
static void only_plain_roe_holds_an_expansion_shock(void **unused) {
    (void)unused;
    const Vector normal = {{splat(1), splat(0), splat(0)}};
    const State fast = {splat(1), vector_scale(splat(2), normal), splat(1 / 1.4)};
    const State slow = {splat(8.0 / 3), vector_scale(splat(0.75), normal), splat(4.5 * 3 / 8 / 1.4)};
    const Conserved standing = inviscid_flux(&air, fast, normal);
    assert_near(distance(riemann_flux(RIEMANN_ROE, &air, fast, slow, normal), 1, standing), 0, 1e-13);
    assert_near(distance(riemann_flux(RIEMANN_ROE, &air, slow, fast, normal), 1, standing), 0, 1e-13);
    for (RiemannSolver solver = RIEMANN_ROE_ENTROPY_FIX; solver <= RIEMANN_RUSANOV; solver++)
        assert_true(distance(riemann_flux(solver, &air, slow, fast, normal), 1, standing) > 0.1);
}

UNIT_TESTS(cmocka_unit_test(every_solver_is_consistent_and_conservative),
           cmocka_unit_test(supersonic_flow_and_contacts_are_upwinded_exactly),
           cmocka_unit_test(only_plain_roe_holds_an_expansion_shock))
