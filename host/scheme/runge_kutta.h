/* Runge-Kutta schemes in two registers: R = A R + dt rhs, and then Q += B R. */
#pragma once

enum { MOST_STAGES = 16 };

typedef struct {
    int stages;
    double keeps[MOST_STAGES];   /* A */
    double weights[MOST_STAGES]; /* B */
    double stable_decay;         /* the largest stable decay rate, times dt */
} TimeScheme;

/* Carpenter and Kennedy's (1994) scheme of fourth order. */
extern const TimeScheme carpenter_kennedy;

typedef struct {
    double keep;   /* A */
    double weight; /* B */
    double time;   /* at which the stage evaluates the right-hand side, in steps */
} RungeKuttaStage;

/* The coefficients of one stage, counted from 0. */
RungeKuttaStage runge_kutta_stage(const TimeScheme *scheme, int stage);
