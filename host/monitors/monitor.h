/* A module that watches a run: statistics, probes, fields. The run drives all rows of host/monitors/table.h.
 *
 *     create, then begin or restore
 *     for each step:  after_step;  history if a row is due;  save and write if a checkpoint is due
 *     at the end:     history, save, write, summarise, print, destroy
 *
 * A change of order is a restart: save, destroy, create on the new solver, restore.
 * Any function but create and destroy may be NULL. All ranks make every call, and a status must come back the
 * same on all of them (TRY_ALL); after_step should communicate only when it has work to do. */
#pragma once

#include "host/io/checkpoint.h"
#include "host/io/folder.h"
#include "host/io/json.h"
#include "host/io/series.h"
#include "host/solver/footprint.h"
#include "host/solver/solver.h"

/* All of it outlives the monitor. The solver has been started, so its clock and state are set. */
typedef struct {
    const Case *settings;
    const Mesh *mesh;
    Solver *solver;
    OutputFolder *folder;
    SeriesList *series; /* of that folder */
} MonitorContext;

typedef enum {
    WRITE_AT_CHECKPOINT,
    WRITE_AT_STOP,       /* a signal or the wall-time limit: the run will go on later */
    WRITE_AT_DIVERGENCE, /* the state is lost, and only the sums up to the last sample hold */
    WRITE_AT_END         /* the case's last step */
} WriteOccasion;

typedef struct {
    const char *name;
    const KeyTable *const *keys; /* from KEY_TABLES; NULL if it has none, or another row lists them */
    /* The files of averages that `write` renews, ended by NULL; or NULL. A write that leaves one out, as
     * after a restart that began its average again, sets it aside. */
    const char *const *average_files;

    /* Device bytes that create will take on a rank. No communication: `dsem check` calls it too. */
    size_t (*footprint)(const Case *settings, int order, PartitionSize part);

    /* Allocates *self, which the other functions receive, or leaves it NULL if the case has no use for the
     * monitor; nothing else is then called. It should write no file but through series_open. */
    DsemStatus (*create)(const MonitorContext *context, void **self);
    /* Frees `self`. Called before the solver is destroyed, and also if create failed after setting *self. */
    void (*destroy)(void *self);

    /* Starts with nothing to restore: at step 0, or at the first step of a run that branches from another's
     * checkpoint. */
    DsemStatus (*begin)(void *self);
    /* Takes back what `save` stored. The checkpoint may be of another order, or of a case that did not have
     * this monitor. */
    DsemStatus (*restore)(void *self, Checkpoint *checkpoint);

    /* Follows every step, and takes a sample or writes output if one is due. */
    DsemStatus (*after_step)(void *self);

    /* Columns of history.csv: returns their count. The names last as long as the monitor, and do not change
     * with the order. */
    int (*history_columns)(const void *self, const char *const **names);
    /* Fills `values` with their present values; it is required with history_columns. Whether or not it is
     * called must not change any other result. */
    DsemStatus (*history)(void *self, double *values);

    /* The first stores the monitor's sums in a checkpoint, and the second writes its output files. Neither
     * may change later results, so that a stopped run stays identical to an unbroken one. Every occasion
     * writes all averages that have a sample. After a divergence only the second is called. */
    DsemStatus (*save)(void *self, Checkpoint *checkpoint);
    DsemStatus (*write)(void *self, WriteOccasion occasion);

    /* Both follow a write, and do not communicate. The first adds members to summary.json; the second gives
     * the closing lines, through log_line. */
    void (*summarise)(const void *self, cJSON *summary);
    void (*print)(const void *self);
} Monitor;
