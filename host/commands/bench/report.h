/* A benchmark's results, as table rows and as JSON. */
#pragma once

#include "host/commands/bench/measure.h"
#include "host/io/json.h"

/* The words for each BenchMesh and each Precision, ended by NULL. */
extern const char *const bench_mesh_names[];
extern const char *const bench_precision_names[];

/* One result as a new object, which the caller owns. `efficiency` is the time per point on one rank over this
 * one's, or NaN if that was not measured. */
cJSON *bench_json(const BenchResult *result, double efficiency);

/* These print the table through log_line. */
void bench_print_heading(void);
void bench_print_row(const BenchResult *result, double efficiency);
void bench_print_legend(void);
