#include "kernels/cpu/schedule.h"

#include "host/base/memory.h"

enum { PACKS_BETWEEN_POLLS = 4 };

typedef struct {
    const Domain *domain;
    int interior_packs;
    int *awaited; /* [pack]: its faces whose other side has had no volume pass yet, and one for itself */
    Schedule schedule;
} Builder;

static void add(Builder *builder, TaskKind kind, int pack) {
    builder->schedule.tasks[builder->schedule.count++] = (Task){.kind = kind, .pack = pack};
}

/* The pack across one face of a pack's live elements, or -1 if this rank has none there. */
static int pack_across(const Domain *domain, int pack, int face) {
    const int faces = SIDES * domain->lanes;
    const int across = domain->across[(size_t)pack * faces + face].slot / faces;
    return across < domain->pack_count ? across : -1;
}

static void release(Builder *builder, int pack) {
    if (pack >= 0 && --builder->awaited[pack] == 0 && pack < builder->interior_packs)
        add(builder, TASK_UPDATE, pack);
}

static void add_volumes(Builder *builder, int first, int end, const TaskKind *poll) {
    const Domain *domain = builder->domain;
    for (int pack = first; pack < end; pack++) {
        add(builder, TASK_VOLUME, pack);
        release(builder, pack);
        for (int face = 0; face < SIDES * domain->packs[pack].live; face++)
            release(builder, pack_across(domain, pack, face));
        if (poll && (pack - first) % PACKS_BETWEEN_POLLS == 0)
            add(builder, *poll, 0);
    }
}

static Schedule with_lookahead(Schedule schedule) {
    int next_pack = -1;
    for (int i = schedule.count - 1; i >= 0; i--) {
        schedule.tasks[i].next_pack = next_pack;
        if (schedule.tasks[i].kind == TASK_VOLUME)
            next_pack = schedule.tasks[i].pack;
    }
    return schedule;
}

Schedule schedule_create(const Domain *domain, const ExchangePlan *plan) {
    const int packs = domain->pack_count;
    SCOPED int *awaited = NEW(int, packs);
    for (int pack = 0; pack < packs; pack++) {
        awaited[pack] = 1;
        for (int face = 0; face < SIDES * domain->packs[pack].live; face++)
            awaited[pack] += pack_across(domain, pack, face) >= 0;
    }
    const int interior = plan->pack_starts[SHAPES];
    Builder builder = {domain, interior, awaited, {NEW(Task, 3 * (size_t)packs + 3), 0}};
    if (plan->peer_count == 0) {
        add_volumes(&builder, 0, packs, NULL);
        return with_lookahead(builder.schedule);
    }
    add_volumes(&builder, 0, interior / 2, &(TaskKind){TASK_POLL_STATES});
    add(&builder, TASK_AWAIT_STATES, 0);
    add_volumes(&builder, interior, packs, NULL);
    add(&builder, TASK_SEND_FLUXES, 0);
    add_volumes(&builder, interior / 2, interior, &(TaskKind){TASK_POLL_FLUXES});
    add(&builder, TASK_AWAIT_FLUXES, 0);
    for (int pack = interior; pack < packs; pack++)
        add(&builder, TASK_UPDATE, pack);
    return with_lookahead(builder.schedule);
}
