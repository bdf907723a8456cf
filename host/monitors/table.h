/* The table of monitors. A row NAME stands for `const Monitor NAME_monitor`, which the file NAME.c of its
 * folder defines. They are called in this order, which is also that of their columns in history.csv. */
#pragma once

#include "host/monitors/monitor.h"

#define MONITORS(X)                                                                                          \
    X(history)                                                                                               \
    X(profiles)                                                                                              \
    X(line_spectra)                                                                                          \
    X(modes)                                                                                                 \
    X(box_spectra)                                                                                           \
    X(forces)                                                                                                \
    X(probes)                                                                                                \
    X(fields)                                                                                                \
    X(stations)                                                                                              \
    X(walls)                                                                                                 \
    X(cross_section)

#define DECLARE_MONITOR(name) extern const Monitor name##_monitor;
MONITORS(DECLARE_MONITOR)
#undef DECLARE_MONITOR
