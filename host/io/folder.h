/* The output folder of a run, locked against other runs. Rank 0 does the work; calls that return a status are
 * collective and return the same one on all ranks. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "host/base/failure.h"

typedef struct {
    MPI_Comm comm;
    char *path;
    int64_t resumed_step; /* the step that the run goes on from, or -1 if it starts afresh */

    /* The rest is private to host/io. */
    int lock;
    bool is_rewound;  /* the folder holds output from after resumed_step */
    char *aside_path; /* where that goes; NULL until something does */
    char **claimed;
    int claimed_count;
} OutputFolder;

/* "<folder>/<name>". Free it. */
char *folder_path(const OutputFolder *folder, const char *name);

/* "fields-000001200.vtkhdf" from "fields", 1200 and "vtkhdf". Free it. A restart from an earlier step sets
 * files with such names aside, if they end in h5, vtkhdf or csv. */
char *folder_step_name(const char *stem, int64_t step, const char *extension);

/* Replaces a small file in one move, with the text of rank 0; that of other ranks may be NULL. */
DsemStatus folder_write_text(OutputFolder *folder, const char *name, const char *text);

/* Call before replacing a file in any other way: it sets aside a version from later than resumed_step. */
DsemStatus folder_claim(OutputFolder *folder, const char *name);

/* The steps of the files <stem>-<step>.<extension>, ascending, on all ranks. Free them. */
DsemStatus folder_list_steps(const OutputFolder *folder, const char *stem, const char *extension,
                             int64_t **steps, int *count);

/* The rest is for whoever owns the folder. */

/* Makes the folder if need be, and locks it. The lock ends with the process, however that ends. */
DsemStatus folder_open(const char *path, MPI_Comm comm, OutputFolder **folder);
/* For a dry run of monitors: a folder with no path, whose series drop their rows. */
OutputFolder *folder_open_nowhere(MPI_Comm comm);
void folder_close(OutputFolder *folder);

/* Whether this rank is the one that writes small files. */
bool folder_is_writer(const OutputFolder *folder);
bool folder_holds_results(const OutputFolder *folder);

/* Readies the folder for a run that goes on from `step`, or starts afresh if that is -1: removes unfinished
 * files, and sets aside those of later steps. `is_rewound` tells that the folder's last run got further. */
DsemStatus folder_resume(OutputFolder *folder, int64_t step, bool is_rewound);

/* On rank 0 alone. Where to put the file `name` to set it aside. Free it. */
DsemStatus folder_aside_path(OutputFolder *folder, const char *name, char **path);

/* folder_list_steps for a folder that is not ours. */
DsemStatus folder_list_steps_in(const char *path, MPI_Comm comm, const char *stem, const char *extension,
                                int64_t **steps, int *count);
