#include "host/commands/cli/result.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "host/base/memory.h"
#include "host/base/parallel.h"

DsemStatus result_print(const char *text) {
    if (comm_rank(MPI_COMM_WORLD) == 0 && (fputs(text, stdout) < 0 || fflush(stdout)))
        return FAIL(DSEM_FAILURE, "cannot write to the standard output: %s.", strerror(errno));
    return DSEM_OK;
}

DsemStatus result_print_json(cJSON *item) {
    SCOPED char *text = json_text(item);
    cJSON_Delete(item);
    return result_print(text);
}
