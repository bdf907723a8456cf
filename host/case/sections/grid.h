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

/* Where line `index` of a row of `count` elements lies, from exactly 0 to exactly 1. */
double stretch_position(const Variant *stretch, int count, int index);

DsemStatus stretch_check(const SectionHeader *section, const Variant stretch[3], const int counts[3]);
DsemStatus extent_check(const SectionHeader *section, const double lower[3], const double upper[3]);

/* `span = L` stands for `span = 0 L`. Fills both ends. */
DsemStatus span_check(const SectionHeader *section, const NumberList *span, double ends[2]);

/* Refuses the first of the keys, a list that ends with NULL, that the section gives. */
DsemStatus keys_refuse(const SectionHeader *section, const char *const *keys, const char *reason);
