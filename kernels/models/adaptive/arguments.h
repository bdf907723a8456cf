/* The self-adaptive Smagorinsky length: constants and kernels.
 *
 * A station is a set of solution points at one distance from one wall, which share their averages: a whole
 * plane in a channel, and a strip one element wide in a duct. The n stations of a layer of elements share one
 * Cs. */
#pragma once

#include "kernels/api/exact_sum.h"

/* The walls that there may be, at the lower and the upper end of each axis across the stream. */
enum { ADAPTIVE_WALLS = 4, NO_STATION = -1 };

/* The side of an element that faces a wall, if the stream is along the axis `stream`. */
SHARED_FUNCTION int adaptive_wall_side(int stream, int wall) {
    return wall / 2 < stream ? wall : 2 + wall;
}

/* Counts a row of points or layers from the wall, and back again. */
SHARED_FUNCTION int counted_from_wall(int wall, int count, int index) {
    return wall % 2 ? count - 1 - index : index;
}

/* What a sample integrates over each station. Shear acts along the stream; v points away from the wall. */
enum {
    SAMPLE_VOLUME,
    SAMPLE_SPACING_SQUARED,
    SAMPLE_MASS,
    SAMPLE_MOMENTUM,
    SAMPLE_NORMAL_MOMENTUM,
    SAMPLE_MOMENTUM_FLUX,
    SAMPLE_SLOPE,
    SAMPLE_DIFFUSED_STRESS,  /* molecular and modelled */
    SAMPLE_DISSIPATION,      /* by the model */
    SAMPLE_UNIT_DISSIPATION, /* the same over the length squared */
    SAMPLE_WALL_AREA,        /* these two only at the station beside the wall */
    SAMPLE_WALL_FORCE,
    SAMPLE_SUMS
};

/* Averages over a station and over time. The members are part of the checkpoint format. */
typedef struct {
    double maturity; /* the share of the time window that has had samples */
    double density, slope, spacing_squared;
    double carried_stress; /* resolved, molecular and modelled */
    double total_stress;   /* what a steady flow must carry */
    double wall_stress;
    double dissipation, unit_dissipation;
    /* These follow from the others. */
    double mixing_length_squared; /* the length that would carry the total stress alone */
    double constant_squared;
} StationMeans;

typedef struct {
    double distance;
    double target;    /* phi */
    double crossing;  /* the distance over the channel's whole height */
    double weight;    /* in its layer's budget */
    int32_t foot;     /* the station beside its wall */
    int32_t far_foot; /* that beside the opposite wall, or NO_STATION */
    bool is_mirrored; /* whether the opposite wall's stations are the mirror image of these */
} Station;

/* For each wall, the nearest station of a layer, which the other n - 1 follow; or NO_STATION. */
typedef struct {
    int32_t sampled[ADAPTIVE_WALLS]; /* what the element adds to */
    int32_t applied[ADAPTIVE_WALLS]; /* what it takes its length from; they differ in a corner and the core */
    bool is_core;                    /* beyond the adapted layers of all walls */
} ElementStations;

typedef struct {
    const ElementStations *elements; /* [position] */
    const Station *stations;
    StationMeans *means;
    ExactSum *sums; /* [station][SAMPLE_SUMS] */
    int every;      /* the kernels do nothing unless this divides the step */
    int stream;     /* its axis */
    bool is_channel;
    double von_karman;
    double window;      /* a time, multiplied by the friction velocity */
    double least, most; /* Cs */
} AdaptiveArgs;

#define ADAPTIVE_KERNELS(ELEMENT, ITEM)                                                                      \
    ELEMENT(adaptive_sample, AdaptiveArgs)                                                                   \
    ELEMENT(adaptive_apply, AdaptiveArgs)                                                                    \
    ITEM(adaptive_average, AdaptiveArgs)                                                                     \
    ITEM(adaptive_constant, AdaptiveArgs)
