#include "host/base/text/quantity_text.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/memory.h"

QuantityText duration_text(double seconds) {
    static const struct {
        const char *name;
        long seconds;
    } units[] = {{"d", 86400}, {"h", 3600}, {"min", 60}, {"s", 1}};
    QuantityText result = {"years"};
    if (!(seconds < 1e8))
        return result;
    const long whole = lround(seconds);
    (void)snprintf(result.text, sizeof result.text, "%.1f s", seconds);
    for (int i = COUNT_OF(units) - 2; i >= 0 && whole >= units[i].seconds; i--)
        (void)snprintf(result.text, sizeof result.text, "%d %s %02d %s", (int)(whole / units[i].seconds),
                       units[i].name, (int)(whole % units[i].seconds / units[i + 1].seconds),
                       units[i + 1].name);
    return result;
}

QuantityText bytes_text(double bytes) {
    static const char *const units[] = {"B", "kB", "MB", "GB", "TB", "PB"};
    int unit = 0;
    for (; bytes >= 999.5 && unit + 1 < COUNT_OF(units); unit++)
        bytes /= 1000;
    QuantityText result = {""};
    (void)snprintf(result.text, sizeof result.text, "%.3g %s", bytes, units[unit]);
    return result;
}

/* Reads a number that starts with a digit, and moves past it. */
static bool take_number(const char **text, double *value) {
    if (!isdigit((unsigned char)**text))
        return false;
    char *end = NULL;
    *value = strtod(*text, &end);
    *text = end;
    return isfinite(*value);
}

static bool take_character(const char **text, char wanted) {
    const bool found = **text == wanted;
    *text += found;
    return found;
}

/* Two parts alone are refused: Slurm reads 10:30 as minutes and seconds, and LSF as hours and minutes. */
static bool parse_clock_time(const char *text, double *seconds) {
    double days = 0;
    double hours = 0;
    double minutes = 0;
    if (strchr(text, '-') && !(take_number(&text, &days) && take_character(&text, '-')))
        return false;
    if (!(take_number(&text, &hours) && take_character(&text, ':') && take_number(&text, &minutes) &&
          take_character(&text, ':') && take_number(&text, seconds)))
        return false;
    *seconds += 60 * (minutes + 60 * (hours + 24 * days));
    return !*text;
}

bool duration_parse(const char *text, double *seconds) {
    static const char units[] = "smhd";
    static const double unit_seconds[] = {1, 60, 3600, 86400};
    if (strchr(text, ':'))
        return parse_clock_time(text, seconds);
    if (!take_number(&text, seconds))
        return false;
    text += strspn(text, " ");
    if (!*text)
        return true;
    const char *unit = strchr(units, tolower((unsigned char)*text));
    if (!unit || text[1])
        return false;
    *seconds *= unit_seconds[unit - units];
    return true;
}
