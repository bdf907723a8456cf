/* What [mesh] and [block.NAME] share: a grid of elements, and how its lines are spaced. */
#pragma once

#include "host/case/keys.h"

typedef enum { STRETCH_UNIFORM, STRETCH_TANH, STRETCH_COSINE, STRETCH_GEOMETRIC, STRETCH_WIDTHS } Stretch;

extern const char *const stretch_names[];

#define STRETCH_KEY(Settings, axis, letter)                                                                  \
    {                                                                                                        \
        .name = "stretch_" letter, .offset = offsetof(Settings, stretch[axis]), .type = KEY_VARIANT,         \
        .choices = stretch_names, .fallback = "uniform", .range = RANGE_POSITIVE,                            \
        .help = "Element widths along " letter ": uniform, tanh L, cosine, geometric R or widths W1 W2 ..."  \
    }

#define STRETCH_KEYS(Settings)                                                                               \
    STRETCH_KEY(Settings, 0, "x"), STRETCH_KEY(Settings, 1, "y"), STRETCH_KEY(Settings, 2, "z")

/* Where grid line `index` (0 to count) of a row of `count` elements lies, from exactly 0 to exactly 1. */
double stretch_position(const Variant *stretch, int count, int index);

/* Refuses a stretching with the wrong count of numbers, or one that leaves an end element no width. `counts`
 * are the elements along each direction. */
DsemStatus stretch_check(const SectionHeader *section, const Variant stretch[3], const int counts[3]);

/* Refuses a box unless `upper` exceeds `lower` on every axis. */
DsemStatus extent_check(const SectionHeader *section, const double lower[3], const double upper[3]);

/* Fills the lower and upper z from the key `span`, where `span = L` stands for `span = 0 L`. Refuses a length
 * that is not positive. */
DsemStatus span_check(const SectionHeader *section, const NumberList *span, double ends[2]);

/* Refuses the first of `keys` (ended by NULL) that the section gives, with `reason` as the message. */
DsemStatus keys_refuse(const SectionHeader *section, const char *const *keys, const char *reason);
