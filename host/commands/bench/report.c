#include "host/commands/bench/report.h"

#include <inttypes.h>

#include "host/base/log.h"
#include "host/base/memory.h"

const char *const bench_mesh_names[] = {"box", "affine", "curved", NULL};
const char *const bench_precision_names[] = {"double", "single", NULL};

static double peak_fraction(const BenchResult *result) {
    return result->flops / result->step / result->peak_flops;
}

static double bandwidth_fraction(const BenchResult *result) {
    return result->traffic / result->step / result->bandwidth;
}

cJSON *bench_json(const BenchResult *result, double efficiency) {
    cJSON *run = cJSON_CreateObject();
    json_set_text(run, "backend", result->backend);
    json_set_text(run, "device", result->device);
    json_set_integer(run, "ranks", result->ranks);
    json_set_integer(run, "order", result->order);
    json_set_integer(run, "elements", result->elements);
    json_set_integer(run, "points", result->points);
    json_set_text(run, "precision", bench_precision_names[result->precision]);
    json_set_text(run, "mesh", bench_mesh_names[result->mesh]);
    json_set_integer(run, "steps", result->steps);
    json_set_number(run, "ns_per_point_stage", result->step);
    json_set_number(run, "ns_per_point_stage_mean", result->mean_step);
    json_set_number(run, "ns_per_point_stage_best", result->best_step);
    json_set_number(run, "ns_volume_pass", result->volume_pass);
    json_set_number(run, "ns_update_pass", result->update_pass);
    json_set_number(run, "bytes_per_point", result->bytes_per_point);
    json_set_number(run, "counted_flops_per_point_stage", result->flops);
    json_set_number(run, "counted_bytes_per_point_stage", result->traffic);
    json_set_number(run, "peak_gflops_per_rank", result->peak_flops);
    json_set_number(run, "bandwidth_gb_per_s_per_rank", result->bandwidth);
    json_set_number(run, "peak_fraction", peak_fraction(result));
    json_set_number(run, "bandwidth_fraction", bandwidth_fraction(result));
    json_set_number(run, "parallel_efficiency", efficiency);
    return run;
}

void bench_print_heading(void) {
    log_line("backend ranks order    elements precision   mesh ns/pt/stage   volume   update  B/pt  peak "
             "memory scaling");
}

void bench_print_row(const BenchResult *result, double efficiency) {
    SCOPED char *elements = result->box[0]
                                ? text_format("%dx%dx%d", result->box[0], result->box[1], result->box[2])
                                : text_format("%" PRId64, result->elements);
    SCOPED char *scaling = isnan(efficiency) ? text_format("-") : text_format("%.0f%%", 100 * efficiency);
    log_line("%7s %5d %5d %11s %9s %6s %11.4g %8.3g %8.3g %5.0f %4.0f%% %5.0f%% %7s", result->backend,
             result->ranks, result->order, elements, bench_precision_names[result->precision],
             bench_mesh_names[result->mesh], result->step, result->volume_pass, result->update_pass,
             result->bytes_per_point, 100 * peak_fraction(result), 100 * bandwidth_fraction(result), scaling);
}

void bench_print_legend(void) {
    log_line("\nns/pt/stage     median wall time x ranks / (points x stages), over whole steps\n"
             "volume, update  the same for each pass alone\n"
             "peak, memory    counted operations and bytes, over the measured arithmetic peak and bandwidth");
}
