#include "host/monitors/fields/time_series.h"

#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/io/file.h"

#include <string.h>

static void remember(TimeSeries *series, int64_t step, double time) {
    if (series->count > 0 && series->steps[series->count - 1] == step)
        series->count--;
    series->steps = memory_resize(series->steps, (size_t)series->count + 1, sizeof *series->steps);
    series->times = memory_resize(series->times, (size_t)series->count + 1, sizeof *series->times);
    series->steps[series->count] = step;
    series->times[series->count++] = time;
}

static char *index_name(const TimeSeries *series, const char *extension) {
    return text_format("%s.%s.series", series->stem, extension);
}

/* The name of a step's file, less its ending. Free it. */
static char *step_stem(const TimeSeries *series, int64_t step) {
    char *name = folder_step_name(series->stem, step, VTK_EXTENSION);
    *strrchr(name, '.') = '\0';
    return name;
}

static DsemStatus write_index(const TimeSeries *series, const char *extension) {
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
    SCOPED char *name = index_name(series, extension);
    cJSON_Delete(index);
    return folder_write_text(series->context->folder, name, text);
}

static DsemStatus write_indexes(const TimeSeries *series) {
    TRY(write_index(series, VTK_EXTENSION));
    return write_index(series, VTK_OLD_EXTENSION);
}

DsemStatus time_series_open(const MonitorContext *context, const char *stem, TimeSeries *series) {
    OutputFolder *folder = context->folder;
    const bool is_first_rank = comm_rank(folder->comm) == 0;
    *series = (TimeSeries){.context = context, .stem = stem, .written_step = -1};
    SCOPED int64_t *steps = NULL;
    int count = 0;
    TRY(folder_list_steps(folder, stem, VTK_EXTENSION, &steps, &count));
    for (int i = 0; is_first_rank && i < count; i++) {
        SCOPED char *name = folder_step_name(stem, steps[i], VTK_EXTENSION);
        SCOPED char *path = folder_path(folder, name);
        SCOPED char *own_stem = step_stem(series, steps[i]);
        vtk_link(folder, own_stem);
        double time = 0;
        if (vtk_read_time(path, &time))
            remember(series, steps[i], time);
        else
            log_line("warning: %s cannot be read, and is left out of the time series.", path);
    }
    SCOPED char *name = index_name(series, VTK_EXTENSION);
    SCOPED char *path = folder_path(folder, name);
    int needs_index = is_first_rank && (count > 0 || file_exists(path));
    MPI_Bcast(&needs_index, 1, MPI_INT, 0, folder->comm);
    return needs_index ? write_indexes(series) : DSEM_OK;
}

void time_series_destroy(TimeSeries *series) {
    free(series->steps);
    free(series->times);
}

DsemStatus time_series_add(TimeSeries *series, VtkCells cells, VtkContents contents, const void *source) {
    const Clock *clock = solver_clock(series->context->solver);
    if (series->written_step == clock->step)
        return DSEM_OK;
    SCOPED char *stem = step_stem(series, clock->step);
    TRY(vtk_write(series->context, stem, cells, contents, source));
    series->written_step = clock->step;
    if (comm_rank(series->context->folder->comm) == 0)
        remember(series, clock->step, clock->time);
    return write_indexes(series);
}
