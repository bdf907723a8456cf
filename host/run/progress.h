/* The progress line: redrawn on a terminal, and ever rarer plain lines in a log. Nothing here communicates.
 */
#pragma once

#include "host/case/case.h"
#include "kernels/api/clock.h"

typedef struct {
    const Case *settings;
    bool is_live;
    double started_at;
    /* When the last line was shown. */
    double shown_at;
    Clock shown;
} Progress;

/* Starts timing from now and from this clock. It borrows `settings`, and allocates nothing. */
void progress_start(const Case *settings, const Clock *clock, Progress *progress);

/* Shows the step, the time and the time left, if a line is due. Call it after every step, with the present
 * order. */
void progress_update(Progress *progress, const Clock *clock, int order);
