/* The kernels that closures run once a step. */
#pragma once

#include "kernels/models/les/damping.h"
#include "kernels/models/les/dynamic_procedure.h"
#include "kernels/models/les/multiscale/fine_scales.h"
#include "kernels/models/les/multiscale/germano.h"
#include "kernels/models/les/multiscale/small_small.h"
