#include "host/io/series.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "host/base/memory.h"
#include "host/io/file.h"
#include "host/io/series_resume.h"

enum { NUMBER_CAPACITY = 32 };

struct Series {
    Series *next;
    char *path;
    int column_count;
    /* On rank 0. Each row is one write, so that a reader or a kill finds whole rows. */
    int descriptor;
    uint64_t size;
    int64_t last_step;
    char *row;
    int error;
};

static char *header_line(int column_count, const char *const *columns) {
    size_t capacity = sizeof "step\n";
    for (int i = 0; i < column_count; i++)
        capacity += 2 * strlen(columns[i]) + 3;
    char *line = NEW(char, capacity);
    char *end = stpcpy(line, "step");
    for (int i = 0; i < column_count; i++) {
        const char *quote = strpbrk(columns[i], ",\"") ? "\"" : "";
        end = stpcpy(stpcpy(end, ","), quote);
        for (const char *at = columns[i]; *at; at++) {
            if (*at == '"')
                *end++ = '"';
            *end++ = (char)(*at == '\n' || *at == '\r' ? ' ' : *at);
        }
        end = stpcpy(end, quote);
    }
    *end = '\n';
    return line;
}

static DsemStatus open_file(OutputFolder *folder, const char *name, const char *const *columns,
                            Series *series) {
    SCOPED char *header = header_line(series->column_count, columns);
    TRY(series_resume(folder, name, header, &series->last_step));
    series->row = NEW(char, (size_t)(series->column_count + 2) * NUMBER_CAPACITY);
    series->descriptor = open(series->path, O_WRONLY | O_CLOEXEC);
    const off_t size = series->descriptor < 0 ? -1 : lseek(series->descriptor, 0, SEEK_END);
    series->size = (uint64_t)size;
    return size < 0 ? file_failure("write", series->path, errno) : DSEM_OK;
}

DsemStatus series_open(SeriesList *list, const char *name, int column_count, const char *const *columns,
                       Series **series) {
    OutputFolder *folder = list->folder;
    SCOPED char *path = folder_path(folder, name);
    for (*series = list->first; *series; *series = (*series)->next)
        if (!strcmp((*series)->path, path))
            return (*series)->column_count == column_count
                       ? DSEM_OK
                       : FAIL(DSEM_FAILURE, "the columns of %s changed within a run.", path);
    *series = NEW(Series, 1);
    **series = (Series){.next = list->first,
                        .path = folder_path(folder, name),
                        .column_count = column_count,
                        .descriptor = -1};
    list->first = *series;
    return failure_agree(folder->comm,
                         folder_is_writer(folder) ? open_file(folder, name, columns, *series) : DSEM_OK);
}

void series_append(Series *series, int64_t step, const double *values) {
    if (series->descriptor < 0 || series->error || step <= series->last_step)
        return;
    size_t length = (size_t)snprintf(series->row, NUMBER_CAPACITY, "%" PRId64, step);
    for (int i = 0; i < series->column_count; i++)
        length += (size_t)snprintf(series->row + length, NUMBER_CAPACITY, ",%.17g", values[i]);
    series->row[length++] = '\n';
    series->error = file_write_at(series->descriptor, series->row, length, series->size);
    series->size += length;
    series->last_step = step;
}

bool series_is_empty(const Series *series) {
    return series->last_step < 0;
}

bool series_any_failed(const SeriesList *list) {
    for (const Series *series = list->first; series; series = series->next)
        if (series->error)
            return true;
    return false;
}

static DsemStatus sync_files(SeriesList *list) {
    for (Series *series = list->first; series; series = series->next) {
        if (series->descriptor >= 0 && !series->error && fsync(series->descriptor))
            series->error = errno;
        if (series->error)
            return file_failure("write", series->path, series->error);
    }
    return DSEM_OK;
}

DsemStatus series_sync_all(SeriesList *list) {
    return failure_agree(list->folder->comm, sync_files(list));
}

void series_close_all(SeriesList *list) {
    while (list->first) {
        Series *series = list->first;
        list->first = series->next;
        if (series->descriptor >= 0)
            (void)close(series->descriptor);
        free(series->row);
        free(series->path);
        free(series);
    }
}
