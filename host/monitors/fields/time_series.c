#include "host/monitors/fields/time_series.h"

#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/io/file.h"

static const char extension[] = "vtkhdf";

static void remember(TimeSeries *series, int64_t step, double time) {
    if (series->count > 0 && series->steps[series->count - 1] == step)
        series->count--;
    series->steps = memory_resize(series->steps, (size_t)series->count + 1, sizeof *series->steps);
    series->times = memory_resize(series->times, (size_t)series->count + 1, sizeof *series->times);
    series->steps[series->count] = step;
    series->times[series->count++] = time;
}

static char *index_name(const TimeSeries *series) {
    return text_format("%s.%s.series", series->stem, extension);
}

static DsemStatus write_index(const TimeSeries *series) {
    cJSON *index = cJSON_CreateObject();
    json_set_text(index, "file-series-version", "1.0");
    cJSON *files = json_set(index, "files", cJSON_CreateArray());
    for (int i = 0; i < series->count; i++) {
        SCOPED char *name = folder_step_name(series->stem, series->steps[i], extension);
        cJSON *file = cJSON_CreateObject();
        json_set_text(file, "name", name);
        json_set_number(file, "time", series->times[i]);
        cJSON_AddItemToArray(files, file);
    }
    SCOPED char *text = json_text(index);
    SCOPED char *name = index_name(series);
    cJSON_Delete(index);
    return folder_write_text(series->context->folder, name, text);
}

DsemStatus time_series_open(const MonitorContext *context, const char *stem, TimeSeries *series) {
    const OutputFolder *folder = context->folder;
    const bool is_first_rank = comm_rank(folder->comm) == 0;
    *series = (TimeSeries){.context = context, .stem = stem, .written_step = -1};
    SCOPED int64_t *steps = NULL;
    int count = 0;
    TRY(folder_list_steps(folder, stem, extension, &steps, &count));
    for (int i = 0; is_first_rank && i < count; i++) {
        SCOPED char *name = folder_step_name(stem, steps[i], extension);
        SCOPED char *path = folder_path(folder, name);
        double time = 0;
        if (vtk_read_time(path, &time))
            remember(series, steps[i], time);
        else
            log_line("warning: %s cannot be read, and is left out of the time series.", path);
    }
    SCOPED char *name = index_name(series);
    SCOPED char *path = folder_path(folder, name);
    int needs_index = is_first_rank && (count > 0 || file_exists(path));
    MPI_Bcast(&needs_index, 1, MPI_INT, 0, folder->comm);
    return needs_index ? write_index(series) : DSEM_OK;
}

void time_series_destroy(TimeSeries *series) {
    free(series->steps);
    free(series->times);
}

DsemStatus time_series_add(TimeSeries *series, VtkCells cells, VtkContents contents, const void *source) {
    const Clock *clock = solver_clock(series->context->solver);
    if (series->written_step == clock->step)
        return DSEM_OK;
    SCOPED char *name = folder_step_name(series->stem, clock->step, extension);
    TRY(vtk_write(series->context, name, cells, contents, source));
    series->written_step = clock->step;
    if (comm_rank(series->context->folder->comm) == 0)
        remember(series, clock->step, clock->time);
    return write_index(series);
}
