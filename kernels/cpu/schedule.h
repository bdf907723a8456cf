/* The order of one stage's work. A pack is updated as soon as it and its neighbours have had their volume
 * pass, while its data are still in cache, and both exchanges hide behind interior packs. */
#pragma once

#include "kernels/api/backend.h"

typedef enum {
    TASK_VOLUME,
    TASK_UPDATE,
    TASK_POLL_STATES,
    TASK_AWAIT_STATES,
    TASK_SEND_FLUXES,
    TASK_POLL_FLUXES,
    TASK_AWAIT_FLUXES
} TaskKind;

typedef struct {
    TaskKind kind;
    int pack;
    int next_pack; /* of the next volume pass, or -1 */
} Task;

typedef struct {
    Task *tasks; /* the caller frees it */
    int count;
} Schedule;

/* Lists the tasks of one stage on this rank, in the order in which to run them. */
Schedule schedule_create(const Domain *domain, const ExchangePlan *plan);
