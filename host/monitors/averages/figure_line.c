#include "host/monitors/averages/figure_line.h"

#include <math.h>

#include "host/base/log.h"
#include "host/base/memory.h"

void figure_summarise(cJSON *object, const char *name, double value, double error) {
    SCOPED char *error_name = text_format("%s_error", name);
    json_set_number(object, name, value);
    json_set_number(object, error_name, error);
}

void figure_print(const char *label, double value, double error, const char *source, double reference) {
    SCOPED char *figure =
        isnan(error) ? text_format("%.5g", value) : text_format("%.5g +- %.2g", value, error);
    if (reference > 0)
        log_line("  %-18s %-22s %s %.5g (%+.1f %%)", label, figure, source ? source : "reference", reference,
                 100 * (value / reference - 1));
    else
        log_line("  %-18s %s", label, figure);
}
