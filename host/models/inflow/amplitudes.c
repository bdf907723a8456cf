#include "host/models/inflow/amplitudes.h"

#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/scheme/exact_reduce.h"

typedef struct {
    double at[3][3];
} Matrix;

/* Cholesky's lower factor. It always keeps the variances, and cuts a covariance that they cannot support. */
static Matrix factor_of(const Matrix *covariance) {
    Matrix factor = {0};
    for (int i = 0; i < 3; i++) {
        double left = fmax(covariance->at[i][i], 0);
        for (int j = 0; j < i; j++) {
            const double rest = covariance->at[i][j] - point_dot(factor.at[i], factor.at[j]);
            const double entry = factor.at[j][j] > 0 ? rest / factor.at[j][j] : 0;
            factor.at[i][j] = copysign(fmin(fabs(entry), sqrt(left)), entry);
            left = fmax(left - factor.at[i][j] * factor.at[i][j], 0);
        }
        factor.at[i][i] = sqrt(left);
    }
    return factor;
}

/* Measured and interpolated stresses miss being possible by a little, where they are small. */
static DsemStatus factor_stresses(const Inlet *inlet, const Waves *waves, Matrix *factors) {
    const double tolerance = 0.02;
    double largest = 0;
    for (size_t i = 0; i < inlet->fluctuating_count; i++)
        for (int d = 0; d < 3; d++)
            largest = fmax(largest, inlet->points[i].target.stress[d][d]);
    MPI_Allreduce(MPI_IN_PLACE, &largest, 1, MPI_DOUBLE, MPI_MAX, inlet->mesh->comm);
    for (size_t i = 0; i < inlet->fluctuating_count; i++) {
        const PointTarget *target = &inlet->points[i].target;
        Matrix stress;
        waves_rotate_tensor(waves, target, target->stress, stress.at);
        factors[i] = factor_of(&stress);
        for (int k = 0; k < 9; k++)
            if (fabs(point_dot(factors[i].at[k / 3], factors[i].at[k % 3]) - stress.at[k / 3][k % 3]) >
                tolerance * largest)
                return key_reject(
                    &inlet->boundary->header, NULL,
                    "no turbulence has the stresses at " POINT_FORMAT
                    ": uu %g, vv %g, ww %g, uv %g, uw %g, vw %g. uv^2 cannot exceed uu vv, and so "
                    "on. Mend the formulas, or check the table's columns.",
                    POINT_VALUES(inlet->points[i].position), target->stress[0][0], target->stress[1][1],
                    target->stress[2][2], target->stress[0][1], target->stress[0][2], target->stress[1][2]);
    }
    return DSEM_OK;
}

/* Gives terms[count][3] the covariance of the identity. Each term is a sine or cosine, of mean square 1/2. */
static void whiten(int count, double *terms) {
    Matrix covariance = {0};
    for (const double *term = terms; term < terms + 3 * count; term += 3)
        for (int k = 0; k < 9; k++)
            covariance.at[k / 3][k % 3] += term[k / 3] * term[k % 3] / 2;
    const Matrix factor = factor_of(&covariance);
    for (double *term = terms; term < terms + 3 * count; term += 3)
        for (int i = 0; i < 3; i++) {
            for (int j = 0; j < i; j++)
                term[i] -= factor.at[i][j] * term[j];
            term[i] = factor.at[i][i] > 0 ? term[i] / factor.at[i][i] : 0;
        }
}

/* The mass flux that a unit of each white component brings in. */
static void mass_flux_of(const Waves *waves, const InletPoint *point, const Matrix *factor, double flux[3]) {
    const PointTarget *target = &point->target;
    const double by_density = target->compression * point_dot(target->mean + VELOCITY, point->normal);
    flux[0] = flux[1] = flux[2] = 0;
    for (int i = 0; i < 3; i++) {
        const double along = point_dot(waves->axes[i], point->normal) +
                             by_density * point_dot(waves->axes[i], target->axes[0]);
        for (int j = 0; j < 3; j++)
            flux[j] += target->mean[DENSITY] * along * factor->at[i][j];
    }
}

/* A mass flow that fluctuates would drive plane sound waves through the domain. This is the least change that
 * removes it, unless the eddies are as large as the inlet and little would be left of them. */
static void steady_mass_flow(const Inlet *inlet, const Waves *waves, const Matrix *factors,
                             double *amplitudes) {
    const int terms = 2 * waves->frequency_count;
    const int norm = terms;
    const int area = terms + 1;
    SCOPED ExactSum *sums = NEW(ExactSum, terms + 2);
    SCOPED double *totals = NEW(double, terms + 2);
    SCOPED double *fluxes = NEW(double, 3 * inlet->fluctuating_count);
    for (size_t i = 0; i < inlet->fluctuating_count; i++) {
        const InletPoint *point = &inlet->points[i];
        double *flux = fluxes + 3 * i;
        mass_flux_of(waves, point, &factors[i], flux);
        for (int term = 0; term < terms; term++)
            exact_add(&sums[term], point->area * point_dot(flux, amplitudes + 3 * (i * terms + term)));
        exact_add(&sums[norm], point->area * point_dot(flux, flux));
        exact_add(&sums[area], point->area);
    }
    exact_reduce_into(inlet->mesh->comm, sums, terms + 2, totals);
    double variance = 0;
    for (int term = 0; term < terms; term++)
        variance += totals[term] * totals[term] / 2;
    if (variance >= 0.5 * totals[norm] * totals[area])
        return;
    for (size_t i = 0; i < inlet->fluctuating_count; i++) {
        double *own = amplitudes + 3 * i * terms;
        for (int k = 0; k < 3 * terms; k++)
            own[k] -= fluxes[3 * i + k % 3] * totals[k / 3] / totals[norm];
        whiten(terms, own);
    }
}

DsemStatus amplitudes_create(const Inlet *inlet, const Waves *waves, double *amplitudes) {
    enum { ROUNDS = 2 };
    const int terms = 2 * waves->frequency_count;
    SCOPED Matrix *factors = NEW(Matrix, inlet->fluctuating_count);
    TRY_ALL(inlet->mesh->comm, factor_stresses(inlet, waves, factors));
    for (size_t i = 0; i < inlet->fluctuating_count; i++) {
        waves_at(waves, &inlet->points[i], amplitudes + 3 * i * terms);
        whiten(terms, amplitudes + 3 * i * terms);
    }
    for (int round = 0; round < ROUNDS; round++)
        steady_mass_flow(inlet, waves, factors, amplitudes);
    for (size_t i = 0; i < inlet->fluctuating_count * terms; i++) {
        double *term = amplitudes + 3 * i;
        const Matrix *factor = &factors[i / terms];
        const double scaled[3] = {point_dot(factor->at[0], term), point_dot(factor->at[1], term),
                                  point_dot(factor->at[2], term)};
        for (int d = 0; d < 3; d++)
            term[d] =
                scaled[0] * waves->axes[0][d] + scaled[1] * waves->axes[1][d] + scaled[2] * waves->axes[2][d];
    }
    return DSEM_OK;
}
