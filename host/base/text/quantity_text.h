/* Quantities as people read and write them. */
#pragma once

#include <stdbool.h>

/* The text lives in the result, so use it within the same statement. */
typedef struct {
    char text[32];
} QuantityText;

/* "4.2 s", "3 min 05 s", "2 h 07 min" or "3 d 04 h". */
QuantityText duration_text(double seconds);

/* "12.3 MB", in powers of 1000. */
QuantityText bytes_text(double bytes);

/* Reads `90` or `90s`, `45m`, `12h`, `2d`, `HH:MM:SS` or `D-HH:MM:SS`. False if the text is none of these. */
bool duration_parse(const char *text, double *seconds);
#define DURATION_FORMS "seconds, or a time such as 45m, 12h, 11:30:00 or 1-12:00:00"
