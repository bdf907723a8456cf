#include "host/scheme/runge_kutta.h"

const TimeScheme carpenter_kennedy = {
    .stages = 5,
    .keeps = {0, -567301805773.0 / 1357537059087, -2404267990393.0 / 2016746695238,
              -3550918686646.0 / 2091501179385, -1275806237668.0 / 842570457699},
    .weights = {1432997174477.0 / 9575080441755, 5161836677717.0 / 13612068292357,
                1720146321549.0 / 2090206949498, 3134564353537.0 / 4481467310338,
                2277821191437.0 / 14882151754819},
    .stable_decay = 4.65};

RungeKuttaStage runge_kutta_stage(const TimeScheme *scheme, int stage) {
    /* The time is the scheme's own solution of dt/dt = 1. */
    double time = 0;
    double slope = 0;
    for (int earlier = 0; earlier < stage; earlier++) {
        slope = scheme->keeps[earlier] * slope + 1;
        time += scheme->weights[earlier] * slope;
    }
    return (RungeKuttaStage){scheme->keeps[stage], scheme->weights[stage], time};
}
