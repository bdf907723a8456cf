/* Wall-stress boundaries: constants and kernels.
 *
 * The passes see a modelled wall as a slip wall. Its load lies in the boundary's own flux slot, which the
 * update pass lifts like a neighbour's half: the force on the wall and the energy that it takes, times area.
 */
#pragma once

#include "kernels/api/field.h"

typedef enum { WALL_NOT_MODELLED, WALL_MODELLED_ADIABATIC, WALL_MODELLED_ISOTHERMAL } WallKind;

typedef struct {
    const uint8_t *kinds; /* the WallKind of each of the mesh's boundaries; NULL if none is modelled */
    double recovery;      /* the share of the kinetic energy that heats an adiabatic wall */
} WallModel;

typedef struct {
    double von_karman;
    double offset;          /* C of Reichardt's law: the log law's intercept less ln(kappa)/kappa */
    double conduction_edge; /* the u+ below which conduction is molecular */
    double recovery;
    bool is_isothermal;
} WallLaw;

/* The flow at a matching point. */
enum { MATCHED_VELOCITY = 0, MATCHED_THETA = 3, MATCHED_PRESSURE, MATCHED_VALUES };

typedef struct {
    double normal[3]; /* outward */
    double area;      /* per reference area */
    double height;    /* of the matching point */
    double roughness; /* 0 on a smooth wall */
    int64_t sample;   /* which sample is its matching point's */
} WallPoint;

/* A matching point in one of this rank's elements. Along direction d it needs only count[d] solution points
 * from first[d] on, which is a single one if it lies on a grid line. */
typedef struct {
    int64_t sample;
    int32_t position;
    uint8_t first[3], count[3];
} WallProbe;

/* One item a probe. */
typedef struct {
    const WallProbe *probes;
    const double *weights; /* [probe][3][n] */
    double *samples;       /* [sample][MATCHED_VALUES] */
} WallSampleArgs;

/* One item a face point of one boundary. */
typedef struct {
    WallLaw law;
    const WallPoint *points;
    const double *samples;
    double *filtered;   /* [point][MATCHED_VALUES] */
    double filter_time; /* 0 takes the samples as they are */
    int first_slot;
} WallArgs;

#define WALL_KERNELS(ELEMENT, ITEM)                                                                          \
    ITEM(wall_sample, WallSampleArgs)                                                                        \
    ITEM(wall_filter, WallArgs)                                                                              \
    ITEM(wall_loads, WallArgs)
