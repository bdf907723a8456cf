/* Which way the flow runs, and which way its walls face. host/initial/find_axes.h finds that for a case. */
#pragma once

#include <stdbool.h>

typedef struct {
    /* A unit vector whose largest component is positive. It is an axis, unless the mesh's period or a source
     * is oblique. The force, the bulk velocity and the wall shear are along it. */
    double stream[3];
    int along;          /* the axis that is nearest to it */
    int normal;         /* the axis across the walls, which is not `along` */
    int sense;          /* 1 if the gas moves along `stream`, and -1 if against it */
    bool is_periodic;   /* the mesh repeats along the stream */
    const char *reason; /* what told the stream, for the log */
} FlowAxes;

static inline bool stream_is_oblique(const FlowAxes *axes) {
    return axes->stream[axes->along] != 1;
}

/* The stream as a message names it: "z", or "(0.6, 0, 0.8)". The caller frees it. */
char *stream_text(const FlowAxes *axes);

/* Fills `direction` with the unit vector that the stream has in the planes across the axis `normal`, and
 * returns the axis that is nearest to it. For a stream along `normal`, it is the first of the other axes. */
int stream_across(const FlowAxes *axes, int normal, double direction[3]);
