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

void progress_start(const Case *settings, const Clock *clock, Progress *progress);
void progress_update(Progress *progress, const Clock *clock, int order);
