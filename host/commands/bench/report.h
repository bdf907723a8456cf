/* A benchmark's results, as table rows and as JSON. */
#pragma once

#include "host/commands/bench/measure.h"
#include "host/io/json.h"

extern const char *const bench_mesh_names[];
extern const char *const bench_precision_names[];

/* `efficiency` is the time per point on one rank over this one's. */
cJSON *bench_json(const BenchResult *result, double efficiency);

void bench_print_heading(void);
void bench_print_row(const BenchResult *result, double efficiency);
void bench_print_legend(void);
