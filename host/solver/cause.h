/* The likely cause of a divergence, from what the run can see. */
#pragma once

#include "host/solver/state_range.h"
#include "host/solver/watch.h"

typedef enum {
    CAUSE_UNKNOWN, /* most often too coarse a grid */
    CAUSE_STEP,
    CAUSE_MISMATCH, /* a boundary or a sponge is far from the flow */
    CAUSE_BACKFLOW,
    CAUSE_SUBSONIC_OUTLET, /* a supersonic_outflow that is not */
    CAUSE_SHOCK,
    CAUSE_ELEMENT
} DivergenceCause;

typedef struct {
    const Case *settings;
    Device *device;
    const Watch *watch;
    const StateRange *start; /* of the field that the solver started from */
    double time, cfl;        /* of the step that failed, at its start */
} Divergence;

/* Collective. Sets *cause, and returns sentences that name it with the remedy. They are the same on any
 * number of ranks, and the caller frees them. */
char *divergence_explain(const Divergence *divergence, DivergenceCause *cause);
