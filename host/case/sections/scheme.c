#include "host/base/memory.h"
#include "host/case/sections/sections.h"

#define AT(member) .name = #member, .offset = offsetof(SchemeSettings, member)
#define WORD(constant, name) #name,

const char *const flux_point_names[] = {"chebyshev", "legendre", "auto", NULL};
static const char *const solvers[] = {RIEMANN_SOLVERS(WORD) NULL};
static const char *const precisions[] = {"double", "single", NULL};

static const Key keys[] = {
    {AT(order), .type = KEY_INTEGER, .required = true, .range = RANGE_BETWEEN, .minimum = 1,
     .maximum = MAX_ORDER, .help = "Polynomial degree P; an element has (P + 1)^3 solution points"},
    {AT(flux_points), .type = KEY_CHOICE, .fallback = "auto", .choices = flux_point_names,
     .help = "The interior flux points. auto takes legendre, but chebyshev with the modal filter, on a "
             "restart of a run that had them, and for a fixed `dt` that only they bear"},
    {AT(riemann), .type = KEY_CHOICE, .choices = solvers,
     .help = "Flux between elements; by default roe, or hllc with the positivity limiter"},
    {AT(penalty), .type = KEY_REAL, .fallback = "1", .range = RANGE_BETWEEN, .minimum = 0, .maximum = 1000,
     .help = "Strength C of the viscous penalty on jumps"},
    {AT(precision), .type = KEY_CHOICE, .fallback = "double", .choices = precisions,
     .help = "Of the fields; time, statistics and sums are always double"},
    {AT(start_orders), .type = KEY_INTEGERS, .range = RANGE_BETWEEN, .minimum = 1, .maximum = MAX_ORDER,
     .help = "Orders to run at before `order`, as in `2 3 5`"},
    {AT(start_until), .type = KEY_REALS, .range = RANGE_POSITIVE,
     .help = "The time at which each of `start_orders` ends"},
};

static DsemStatus check(Case *whole, void *settings) {
    (void)whole;
    const SchemeSettings *scheme = settings;
    const NumberList *until = &scheme->start_until;
    if (until->count != scheme->start_orders.count)
        return key_reject(
            &scheme->header, until->count ? "start_until" : "start_orders",
            "start_orders has %d values and start_until has %d. Give one end time for each order.",
            scheme->start_orders.count, until->count);
    for (int i = 1; i < until->count; i++)
        if (until->values[i] <= until->values[i - 1])
            return key_reject(&scheme->header, "start_until", "the times must increase.");
    return DSEM_OK;
}

const KeyTable scheme_keys = {.section = "scheme",
                              CASE_MEMBER(scheme),
                              .size = sizeof(SchemeSettings),
                              .keys = keys,
                              .key_count = COUNT_OF(keys),
                              .check = check,
                              .help = "The discretisation."};
