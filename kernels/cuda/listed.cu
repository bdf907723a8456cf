/* Every kernel of kernel_list.h, those of the cuFFT filter and the pass of troubled elements, for any order.
 */
#include "kernels/cuda/filter_fft.h"
#include "kernels/cuda/volume_blended.h"

#include "dsem_kernel_definitions.h"

namespace {

#define DEFINE_ELEMENT_KERNEL(name, Args)                                                                    \
    __global__ void __launch_bounds__(TEAM_LIMIT) IN_PRECISION(name)(KERNEL_ARGUMENT(Args)) {                \
        const Element element = team_element(&argument.launch);                                              \
        kernel_##name(&element, &argument.args, team_scratch(&argument.launch));                             \
    }
ELEMENT_KERNELS(DEFINE_ELEMENT_KERNEL)
DEFINE_ELEMENT_KERNEL(filter_turn, FilterTurnArgs)
DEFINE_ELEMENT_KERNEL(volume_blended, StageArgs)

#define DEFINE_ITEM_KERNEL(name, Args)                                                                       \
    __global__ void __launch_bounds__(TEAM_LIMIT) IN_PRECISION(name)(KERNEL_ARGUMENT(Args)) {                \
        const int64_t item = (int64_t)blockIdx.x * blockDim.x + threadIdx.x;                                 \
        if (item < argument.launch.count)                                                                    \
            kernel_##name(&argument.launch.domain, &argument.args, item);                                    \
    }
ITEM_KERNELS(DEFINE_ITEM_KERNEL)
DEFINE_ITEM_KERNEL(filter_modes, FilterModesArgs)

#define EXPANDED(function, Args) KERNEL_ENTRY(function, Args, TEAM_LIMIT, false)
#define ENTRY(name, Args) EXPANDED(IN_PRECISION(name), Args),

__attribute__((constructor)) void enter_kernels() {
    cuda_listed_kernels[BY_PRECISION(0, 1)] = {{ELEMENT_KERNELS(ENTRY)},
                                               {ITEM_KERNELS(ENTRY)},
                                               ENTRY(filter_turn, FilterTurnArgs)
                                                   ENTRY(filter_modes, FilterModesArgs)
                                                       ENTRY(volume_blended, StageArgs)};
}

} // namespace
