/* Fields at the solution points, for the caller. */
#include <inttypes.h>

#include "host/base/memory.h"
#include "host/commands/library/handle.h"
#include "host/mesh/geometry/geometry.h"

int dsem_components(DsemField field) {
    static const int counts[] = {
        [DSEM_COORDINATES] = 3, [DSEM_VOLUME] = 1,   [DSEM_CONSERVED] = VARIABLES, [DSEM_DENSITY] = 1,
        [DSEM_VELOCITY] = 3,    [DSEM_PRESSURE] = 1, [DSEM_TEMPERATURE] = 1};
    return (unsigned)field < COUNT_OF(counts) ? counts[field] : 0;
}

static void read_geometry(const Run *run, DsemField field, double *values) {
    const Basis *basis = &solver_device(run->solver)->basis;
    const int64_t points = element_points(run->order);
    SCOPED PointMetrics *metrics = NEW(PointMetrics, points);
    for (LocalIndex element = 0; element < run->mesh.count; element++) {
        if (field == DSEM_COORDINATES) {
            geometry_solution_points(&run->mesh, element, basis, values + 3 * points * element);
            continue;
        }
        geometry_metrics(&run->mesh, element, basis, metrics, NULL);
        for (int point = 0; point < points; point++)
            values[points * element + point] = metrics[point].jacobian * basis_point_weight(basis, point);
    }
}

static double component_of(const Gas *gas, const double state[VARIABLES], DsemField field, int component) {
    if (field == DSEM_CONSERVED || field == DSEM_DENSITY)
        return state[component];
    if (field == DSEM_VELOCITY)
        return state[MOMENTUM + component] / state[DENSITY];
    const double kinetic =
        (state[1] * state[1] + state[2] * state[2] + state[3] * state[3]) / (2 * state[DENSITY]);
    const double pressure = (gas->gamma - 1) * (state[ENERGY] - kinetic);
    return field == DSEM_PRESSURE ? pressure : gas->temperature_per_theta * pressure / state[DENSITY];
}

static DsemStatus read_flow(const Run *run, DsemField field, double *values) {
    const int64_t points = element_points(run->order);
    SCOPED double *states = NEW(double, VARIABLES *points * run->mesh.count);
    TRY(solver_read_state(run->solver, states));
    for (int64_t at = 0; at < points * run->mesh.count; at++) {
        double state[VARIABLES];
        for (int variable = 0; variable < VARIABLES; variable++)
            state[variable] = states[(at / points * VARIABLES + variable) * points + at % points];
        for (int component = 0; component < dsem_components(field); component++)
            *values++ = component_of(&run->settings->gas.model, state, field, component);
    }
    return DSEM_OK;
}

static DsemStatus require_room(const DsemRun *run, DsemField field, int64_t capacity) {
    const int64_t needed = dsem_info(run).points * dsem_components(field);
    if (!dsem_components(field))
        return FAIL(DSEM_BAD_INPUT, "dsem_read: %d is no DsemField.", (int)field);
    if (capacity < needed)
        return FAIL(DSEM_BAD_INPUT,
                    "dsem_read: rank %d has room for %" PRId64 " values and needs %" PRId64
                    ", which is DsemInfo.points times dsem_components.",
                    comm_rank(run->run.comm), capacity, needed);
    return DSEM_OK;
}

DsemStatus dsem_read(DsemRun *run, DsemField field, double *values, int64_t capacity) {
    TRY(handle_require_usable(run, __func__));
    TRY_ALL(run->run.comm, require_room(run, field, values ? capacity : 0));
    if (field != DSEM_COORDINATES && field != DSEM_VOLUME)
        return read_flow(&run->run, field, values);
    read_geometry(&run->run, field, values);
    return DSEM_OK;
}
