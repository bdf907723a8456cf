#include "host/run/progress.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/base/text/quantity_text.h"

/* mpirun gives its ranks a terminal even when its own output goes to a file. */
static bool is_terminal(FILE *stream) {
    const char *terminal = getenv("TERM");
    return stream && isatty(fileno(stream)) && terminal && strcmp(terminal, "dumb") != 0 &&
           !getenv("OMPI_COMM_WORLD_SIZE") && !getenv("PMI_RANK") && !getenv("PMIX_RANK");
}

void progress_start(const Case *settings, const Clock *clock, Progress *progress) {
    const double now = MPI_Wtime();
    *progress = (Progress){.settings = settings,
                           .is_live = is_terminal(log_stream()),
                           .started_at = now,
                           .shown_at = now,
                           .shown = *clock};
}

/* Steps to the end at the present step size, each weighted by its cost relative to a step at `order`. */
static double work_left(const Case *settings, const Clock *clock, int order) {
    const NumberList *until = &settings->scheme.start_until;
    double steps_left = (double)(settings->time.steps - clock->step);
    double time = clock->time;
    double work = 0;
    for (int leg = 0; leg <= until->count; leg++) {
        const double end = fmin(leg < until->count ? until->values[leg] : INFINITY, settings->time.end);
        if (end <= time)
            continue;
        /* The stable step falls about as the points along a line to the power 1.5. */
        const double refinement = (scheme_order_at(&settings->scheme, time) + 1.0) / (order + 1);
        const double dt = settings->time.dt > 0 ? settings->time.dt : clock->last_dt / pow(refinement, 1.5);
        const double steps = fmin((end - time) / dt, steps_left);
        work += steps * pow(refinement, 3);
        steps_left -= steps;
        time = end;
    }
    return work;
}

void progress_update(Progress *progress, const Clock *clock, int order) {
    const double now = MPI_Wtime();
    const double pause = progress->is_live ? 1 : fmin(fmax((now - progress->started_at) / 10, 5), 300);
    if (!log_stream() || now - progress->shown_at < pause)
        return;
    const TimeSettings *time = &progress->settings->time;
    const double done = fmax(clock->time / time->end, (double)clock->step / (double)time->steps);
    const double step_seconds = (now - progress->shown_at) / (double)(clock->step - progress->shown.step);
    const double seconds_left = step_seconds * work_left(progress->settings, clock, order);
    SCOPED char *line =
        text_format("step %" PRId64 "  time %.6g  dt %.3e  %.1f %%  %s to finish", clock->step, clock->time,
                    clock->last_dt, 100 * done, duration_text(seconds_left).text);
    if (progress->is_live) {
        (void)fprintf(log_stream(), "%s\r", line);
        (void)fflush(log_stream());
        /* This waits in the buffer, and erases the line just before whatever is printed next. */
        (void)fputs("\033[K", log_stream());
    } else {
        log_line("%s", line);
    }
    progress->shown_at = now;
    progress->shown = *clock;
}
