/* From the time integrals along the walls to walls.csv, summary.json and the closing lines. Nothing here is
 * collective. */
#pragma once

#include "host/monitors/averages/batches.h"
#include "host/monitors/span/separation.h"

typedef struct {
    const Case *settings;
    const Mesh *mesh;
    WallLines lines;
    Records zeros;     /* ShearZero, as of the last estimate */
    int headline_wall; /* the boundary of statistics.reattachment_wall, or ANY_BOUNDARY */
} WallFigures;

/* Appends the heading and the rows of walls.csv. Here and below, the batches hold
 * [segment][n][WALL_LINE_SUMS], and need a sample. */
void wall_figures_tabulate(const WallFigures *walls, const Batches *batches, CsvText *csv);

/* Replaces walls->zeros by the points of separation and attachment, with their standard errors. The caller
 * releases them with records_clear. */
void wall_figures_find_zeros(WallFigures *walls, const Batches *batches);

/* These report the zeros last found, in summary.json and in the log. */
void wall_figures_summarise(const WallFigures *walls, cJSON *summary);
void wall_figures_print(const WallFigures *walls);
