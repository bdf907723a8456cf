/* From the time integrals along the walls to walls.csv, summary.json and the closing lines. */
#pragma once

#include "host/monitors/averages/batches.h"
#include "host/monitors/span/separation.h"

typedef struct {
    const Case *settings;
    const Mesh *mesh;
    WallLines lines;
    Records zeros; /* ShearZero, as of the last estimate */
} WallFigures;

/* Batches hold [segment][n][WALL_LINE_SUMS], and need a sample. */
void wall_figures_tabulate(const WallFigures *walls, const Batches *batches, CsvText *csv);
void wall_figures_find_zeros(WallFigures *walls, const Batches *batches);

void wall_figures_summarise(const WallFigures *walls, cJSON *summary);
void wall_figures_print(const WallFigures *walls);
