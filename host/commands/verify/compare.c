#include "host/commands/verify/compare.h"

#include "host/base/memory.h"
#include "host/case/load.h"
#include "host/initial/initial.h"
#include "host/mesh/load.h"
#include "host/solver/solver.h"

/* Rounding differs between the back ends, since sums are ordered and products fused differently. */
#define DOUBLE_TOLERANCE 1e-12
#define SINGLE_TOLERANCE 1e-4

typedef struct {
    double *state;
    double time;
} Outcome;

static size_t points_of(int order) {
    return (size_t)(order + 1) * (order + 1) * (order + 1);
}

static DsemStatus advance(Solver *solver, const double *start, int start_order, Outcome *outcome) {
    TRY(solver_start(solver, start, start_order, NULL));
    while (!solver_finished(solver))
        TRY(solver_step(solver));
    outcome->time = solver_clock(solver)->time;
    return solver_read_state(solver, outcome->state);
}

static DsemStatus run_on(BackendRequest request, const Case *settings, const Mesh *mesh, const double *start,
                         int start_order, Outcome *outcome) {
    Solver *solver = NULL;
    TRY(solver_create(settings, mesh, settings->scheme.order, request, 0, &solver));
    const DsemStatus status = advance(solver, start, start_order, outcome);
    solver_destroy(solver);
    return status;
}

static double larger(double so_far, double candidate) {
    return isnan(candidate) ? INFINITY : fmax(so_far, candidate);
}

static double difference_of(const Mesh *mesh, size_t points, Outcome reference, Outcome other) {
    enum { OF_DENSITY, OF_MOMENTUM, OF_ENERGY, KINDS };
    static const int kinds[VARIABLES] = {OF_DENSITY, OF_MOMENTUM, OF_MOMENTUM, OF_MOMENTUM, OF_ENERGY};
    double sizes[KINDS] = {0};
    double gaps[KINDS] = {0};
    for (size_t i = 0; i < points * VARIABLES * mesh->count; i++) {
        const int kind = kinds[i / points % VARIABLES];
        sizes[kind] = larger(sizes[kind], fabs(reference.state[i]));
        gaps[kind] = larger(gaps[kind], fabs(other.state[i] - reference.state[i]));
    }
    MPI_Allreduce(MPI_IN_PLACE, sizes, KINDS, MPI_DOUBLE, MPI_MAX, mesh->comm);
    MPI_Allreduce(MPI_IN_PLACE, gaps, KINDS, MPI_DOUBLE, MPI_MAX, mesh->comm);
    double difference = larger(0, fabs(other.time / reference.time - 1));
    for (int kind = 0; kind < KINDS; kind++)
        difference = larger(difference, gaps[kind] / sizes[kind]);
    MPI_Allreduce(MPI_IN_PLACE, &difference, 1, MPI_DOUBLE, MPI_MAX, mesh->comm);
    return difference;
}

static DsemStatus compare_on(const VerifyCase *test, const Case *settings, const Mesh *mesh,
                             Transport transport, Comparison *comparison) {
    const int start_order = test->starting_order ? test->starting_order : settings->scheme.order;
    const size_t rows = (size_t)mesh->count * VARIABLES;
    const size_t points = points_of(settings->scheme.order);
    SCOPED double *start = NEW(double, rows *points_of(start_order));
    SCOPED double *states = NEW(double, 2 * rows * points);
    SCOPED Basis *basis = NEW(Basis, 1);
    basis_create(start_order, settings->scheme.flux_points, basis);
    TRY(initial_state(settings, mesh, basis, start));

    Outcome on_cpu = {.state = states};
    Outcome on_gpu = {.state = states + rows * points};
    TRY(run_on((BackendRequest){BACKEND_CPU, TRANSPORT_AUTO}, settings, mesh, start, start_order, &on_cpu));
    TRY(run_on((BackendRequest){BACKEND_CUDA, transport}, settings, mesh, start, start_order, &on_gpu));
    comparison->difference = difference_of(mesh, points, on_cpu, on_gpu);
    comparison->tolerance =
        settings->scheme.precision == PRECISION_SINGLE ? SINGLE_TOLERANCE : DOUBLE_TOLERANCE;
    return DSEM_OK;
}

DsemStatus verify_case_compare(const VerifyCase *test, Transport transport, MPI_Comm comm,
                               Comparison *comparison) {
    Case *settings = NULL;
    TRY(verify_case_parse(test, comm_size(comm), &settings));
    Mesh mesh;
    DsemStatus status = mesh_load(settings, comm, &mesh);
    if (status == DSEM_OK) {
        status = compare_on(test, settings, &mesh, transport, comparison);
        mesh_destroy(&mesh);
    }
    case_destroy(settings);
    return status;
}
