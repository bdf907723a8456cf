/* The eddy viscosity of the chosen model, over its coefficient C Delta^2. */
#pragma once

#include "kernels/models/les/arguments.h"
#include "kernels/models/les/closures/adaptive.h"
#include "kernels/models/les/closures/dynamic.h"
#include "kernels/models/les/closures/sigma.h"
#include "kernels/models/les/closures/smagorinsky.h"
#include "kernels/models/les/closures/vreman.h"
#include "kernels/models/les/closures/wale.h"

KERNEL_FUNCTION real closure_rate(ClosureModel model, const ClosurePoint *point) {
#define RATE_IF_CHOSEN(constant, name, ...)                                                                  \
    if (model == (constant))                                                                                 \
        return closure_##name(point);
    CLOSURE_FORMULAS(RATE_IF_CHOSEN)
#undef RATE_IF_CHOSEN
    return splat(1);
}
