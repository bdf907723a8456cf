/* The kernels of shock capturing. */
#pragma once

#include "kernels/models/shock/entropy_sensor.h"
#include "kernels/models/shock/positivity.h"
#include "kernels/models/shock/smoothing.h"
