/* The kernels that take most of a step's time. Compiled for each specialised order, and once for any order.
 */
#include "kernels/cuda/update.h"
#include "kernels/cuda/volume.h"
#include "kernels/models/filter/kernels.h"

/* Profilers show names such as volume_n8_double. */
#define JOINED(pass, n) IN_PRECISION(pass##_n##n)
#define EXPANDED(pass, n) JOINED(pass, n)
#define ENTRY(function, Args) KERNEL_ENTRY(function, Args, TEAM_LIMIT, TABLE_ROW > 0)

#ifdef DSEM_N
#define PASS(pass) EXPANDED(pass, DSEM_N)
constexpr int TABLE_ROW = DSEM_N;
constexpr int TO_FLUX_SIZE = (DSEM_N + 2) / 2 * DSEM_N;
constexpr int DERIVATIVE_SIZE = (DSEM_N + 1) / 2 * (DSEM_N + 1);
#define BOUNDS __launch_bounds__(TEAM_LIMIT, TEAM_WARP_LIMIT *WARP_THREADS / TEAM_LIMIT)
#else
#define PASS(pass) IN_PRECISION(pass##_any)
constexpr int TABLE_ROW = 0;
#define BOUNDS __launch_bounds__(TEAM_LIMIT)
#endif

namespace {

/* The start of a PassBytes. */
struct PassArgs {
    StageArgs stage;
#ifdef DSEM_N
    real to_flux[TO_FLUX_SIZE], derivative[DERIVATIVE_SIZE];
#endif
};

KERNEL_FUNCTION Element pass_element(const Argument<PassArgs> &argument) {
    Element element = team_element(&argument.launch);
#ifdef DSEM_N
    element.to_flux = argument.args.to_flux;
    element.derivative = argument.args.derivative;
#endif
    return element;
}

__global__ void BOUNDS PASS(volume)(KERNEL_ARGUMENT(PassArgs)) {
    const Element element = pass_element(argument);
    if (!pack_is_troubled(&element))
        volume_pass(&element, &argument.args.stage, team_scratch(&argument.launch));
}

__global__ void BOUNDS PASS(update)(KERNEL_ARGUMENT(PassArgs)) {
    Element element = pass_element(argument);
    update_element(&element, &argument.args.stage, team_scratch(&argument.launch));
}

__global__ void BOUNDS PASS(filter)(KERNEL_ARGUMENT(FilterArgs)) {
    const Element element = team_element(&argument.launch);
    filter_by_matrix(&element, &argument.args, team_scratch(&argument.launch));
}

__attribute__((constructor)) void enter_passes() {
    cuda_pass_kernels[BY_PRECISION(0, 1)][TABLE_ROW] = {
        ENTRY(PASS(volume), PassArgs), ENTRY(PASS(update), PassArgs), ENTRY(PASS(filter), FilterArgs),
        volume_scratch, update_scratch};
}

} // namespace
