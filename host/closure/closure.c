#include "host/closure/closure.h"

#include <math.h>

#include "host/base/memory.h"
#include "host/basis/filter_matrix.h"
#include "host/closure/multiscale.h"
#include "host/device/point_fields.h"

#define POWER_OF(model, word, key, usual, power, help) [model] = (power),
static const int constant_powers[CLOSURE_MODEL_COUNT] = {CLOSURE_MODELS(POWER_OF)};
#define OWN_FORMULA(model, ...) [model] = (model),
#define FORMULA_OF(model, word, formula) [model] = (formula),
static const ClosureModel formulas[CLOSURE_MODEL_COUNT] = {CLOSURE_MODELS(OWN_FORMULA)
                                                               MULTISCALE_MODELS(FORMULA_OF)};

typedef struct {
    Device *device;
    Multiscale multiscale;
} ClosurePart;

bool closure_is_on(const Case *settings) {
    return settings->les.model != CLOSURE_NONE;
}

/* With no viscosity, every point is infinitely many wall units from the wall. The adaptive length is a
 * damping of its own. */
static WallDamping damping_of(const Case *settings) {
    const bool is_void =
        settings->les.damping == DAMPING_VAN_DRIEST && settings->gas.model.inverse_reynolds == 0;
    return is_void || settings->les.model == CLOSURE_ADAPTIVE ? DAMPING_NONE : settings->les.damping;
}

static WallSensor wall_sensor_of(const Case *settings) {
    return settings->les.model == CLOSURE_ADAPTIVE ? WALL_SENSOR_NONE : settings->les.wall_sensor;
}

static bool is_damped(const Case *settings) {
    return damping_of(settings) != DAMPING_NONE || wall_sensor_of(settings) != WALL_SENSOR_NONE;
}

static int coefficient_points(const LesSettings *les, int n) {
    return les->average == EVERY_DIRECTION ? 1 : n * n * n;
}

static size_t footprint(const Case *settings, int order, PartSize part) {
    const int n = order + 1;
    if (!closure_is_on(settings))
        return 0;
    const int point_fields = 1 + is_damped(settings) + (damping_of(settings) != DAMPING_NONE) +
                             multiscale_rows(settings->les.model);
    const int coefficients =
        settings->les.model == CLOSURE_DYNAMIC ? COEFFICIENTS * coefficient_points(&settings->les, n) : 0;
    return part.elements * scalar_size_of(settings) * (size_t)(point_fields * n * n * n + coefficients);
}

/* A low starting order may lie at or below the test order. Order 1 leaves only the mean, which has no nodal
 * form. */
static void test_filter_matrix(const LesSettings *les, const Basis *basis, double *matrix) {
    const int wanted = les->test_order ? les->test_order : (basis->n + 1) / 2;
    const int degree = wanted < basis->order ? wanted : basis->order - 1;
    if (les->test_filter == TEST_FILTER_NODAL && degree > 0) {
        nodal_filter_matrix(basis, degree, matrix);
        return;
    }
    double factors[MAX_N] = {0};
    for (int mode = 0; mode <= degree; mode++)
        factors[mode] = 1;
    modal_filter_matrix(basis->n, factors, matrix);
}

static DsemStatus create_dynamic(const LesSettings *les, Device *device) {
    Closure *closure = &device->model.closure;
    DynamicArgs *args = &closure->dynamic_args;
    const int n = device->basis.n;
    *args = (DynamicArgs){.averaged = les->average,
                          .ratio_squared = les->test_ratio * les->test_ratio,
                          .finds_prandtl = les->dynamic_prandtl};
    double matrix[MAX_N * MAX_N];
    test_filter_matrix(les, &device->basis, matrix);
    TRY(device_folded_of(device, n, n, matrix, &args->test_filter));
    for (int entry = 0; entry < n * n; entry++)
        matrix[entry] = device->basis.weights[entry % n];
    TRY(device_folded_of(device, n, n, matrix, &args->mean));
    TRY(device_slope_matrix(device, &args->slope));
    return field_create(device, COEFFICIENTS, coefficient_points(les, n), false, &closure->coefficients);
}

static bool damping_varies(const DampingArgs *args) {
    return args->damping == DAMPING_VAN_DRIEST || args->sensor != WALL_SENSOR_NONE;
}

static DsemStatus queue_damping(Device *device) {
    const DampingArgs *args = &device->model.closure.damping_args;
    const int rows = args->sensor == WALL_SENSOR_NONE ? 0 : WALL_SENSOR_SCRATCH_ROWS;
    return device_launch(device, KERNEL_closure_damping, args, rows * device->model.stride);
}

static DsemStatus create_damping(const Case *settings, const double *distances, Device *device) {
    const LesSettings *les = &settings->les;
    Closure *closure = &device->model.closure;
    DampingArgs *args = &closure->damping_args;
    *args = (DampingArgs){.damping = damping_of(settings),
                          .van_driest = les->van_driest_constant,
                          .friction_velocity = les->friction_velocity,
                          .length_ratio = les->constants[CLOSURE_SMAGORINSKY] / les->von_karman,
                          .exponent = les->mason_thomson_exponent,
                          .sensor = wall_sensor_of(settings),
                          .sensor_constant = les->wall_sensor_constant};
    if (distances) {
        TRY(field_create(device, 1, device->state.points, false, &args->distances));
        TRY(field_write(device, &args->distances, distances));
    }
    TRY(device_slope_matrix(device, &args->slope));
    TRY(field_create(device, 1, device->state.points, false, &closure->damping));
    return damping_varies(args) ? DSEM_OK : queue_damping(device);
}

static DsemStatus create(const Case *settings, Device *device, void **self) {
    const LesSettings *les = &settings->les;
    if (!closure_is_on(settings))
        return DSEM_OK;
    ClosurePart *part = NEW(ClosurePart, 1);
    part->device = device;
    *self = part;
    const bool needs_walls = damping_of(settings) != DAMPING_NONE;
    if (needs_walls && !device_has_no_slip_wall(device))
        return key_reject(&les->header, "damping",
                          "needs the distance to a no-slip wall, but no boundary is one. Use `none`.");
    /* The one collective call comes before any that may fail on a single rank. */
    SCOPED double *distances = needs_walls ? wall_distances_of(device) : NULL;

    Closure *closure = &device->model.closure;
    *closure = (Closure){.model = les->model,
                         .formula = formulas[les->model],
                         .shock_sensor = les->shock_sensor,
                         .constant = pow(les->constants[les->model], constant_powers[les->model]),
                         .inverse_prandtl = 1 / les->prandtl,
                         .yoshizawa = les->yoshizawa};
    TRY(field_create(device, 1, device->state.points, false, &closure->diffusivity));
    if (les->model == CLOSURE_DYNAMIC)
        TRY(create_dynamic(les, device));
    if (multiscale_rows(les->model)) {
        const void *slope = NULL;
        TRY(device_slope_matrix(device, &slope));
        TRY(multiscale_create(les, slope, device, &part->multiscale));
    }
    return is_damped(settings) ? create_damping(settings, distances, device) : DSEM_OK;
}

static DsemStatus prepare(void *self) {
    const ClosurePart *part = self;
    Device *device = part->device;
    const Closure *closure = &device->model.closure;
    if (damping_varies(&closure->damping_args))
        TRY(queue_damping(device));
    if (closure->model != CLOSURE_DYNAMIC)
        return multiscale_prepare(&part->multiscale, device);
    return device_launch(device, KERNEL_closure_dynamic, &closure->dynamic_args,
                         DYNAMIC_SCRATCH_ROWS * device->model.stride);
}

static bool prepares_from_faces(const void *self) {
    return multiscale_reads_faces(((const ClosurePart *)self)->device->model.closure.model);
}

const StepPart closure_part = {.footprint = footprint,
                               .diffuses = closure_is_on,
                               .create = create,
                               .destroy = free,
                               .prepare = prepare,
                               .prepares_from_faces = prepares_from_faces};
