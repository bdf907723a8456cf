#include "kernels/cuda/stage.h"

#include "kernels/cuda/launch.h"
#include "kernels/cuda/memory.h"
#include "kernels/cuda/ranges.h"
#include "kernels/cuda/transport/transport.h"

static DsemStatus choose_passes(Backend *backend) {
    const int n = backend->domain->n;
    const PassKernels *table = cuda_pass_kernels[backend->is_single];
    const bool is_specialised =
        table[n].volume.address && cuda_scratch_fits(backend, table[n].volume_scratch(n));
    backend->passes = &table[is_specialised ? n : 0];

    const Operators *operators = &backend->domain->operators;
    char *copy = (char *)backend->pass_args.operators;
    const size_t to_flux_bytes = folded_size(n + 1, n) * backend->scalar_size;
    TRY(cuda_download(backend, copy, operators->to_flux, to_flux_bytes));
    return cuda_download(backend, copy + to_flux_bytes, operators->derivative,
                         folded_size(n, n + 1) * backend->scalar_size);
}

DsemStatus cuda_attach(Backend *backend, const Domain *domain, const ExchangePlan *plan) {
    backend->domain = domain;
    backend->plan = plan;
    TRY(choose_passes(backend));
    if (!plan->peer_count)
        return DSEM_OK;
    const size_t slots = plan->starts[plan->peer_count];
    const size_t bytes = slots * domain->state_slot_size * backend->scalar_size;
    TRY(cuda_allocate(backend, bytes, (void **)&backend->packed_slots));
    TRY(cuda_allocate(backend, slots * sizeof(int32_t), (void **)&backend->send_slots));
    TRY(cuda_upload(backend, backend->send_slots, plan->send_slots, slots * sizeof(int32_t)));
    return backend->transport->prepare ? backend->transport->prepare(backend, bytes) : DSEM_OK;
}

/* With no slots or no peers there is nothing to exchange, and the messages are empty. */
static DsemStatus begin_exchange(Backend *backend, void *slots, size_t slot_bytes, Messages *messages) {
    const ExchangePlan *plan = backend->plan;
    *messages = (Messages){0};
    if (!slots || !plan->peer_count)
        return DSEM_OK;
    *messages =
        (Messages){backend->packed_slots, (char *)slots + plan->first_received_slot * slot_bytes, slot_bytes};
    CUDA_TRY(cudaEventRecord, backend->slots_written, backend->stream);
    CUDA_TRY(cudaStreamWaitEvent, backend->halo_stream, backend->slots_written, 0);
    const PackArgs args = {slots, backend->send_slots, backend->packed_slots, slot_bytes};
    TRY(cuda_launch_pack(backend, &args, plan->starts[plan->peer_count]));
    return backend->transport->begin ? backend->transport->begin(backend, messages) : DSEM_OK;
}

static DsemStatus finish_exchange(Backend *backend, const Messages *messages) {
    if (!messages->slot_bytes)
        return DSEM_OK;
    RANGE("halo");
    if (backend->transport->finish)
        TRY(backend->transport->finish(backend, messages));
    CUDA_TRY(cudaEventRecord, backend->slots_received, backend->halo_stream);
    CUDA_TRY(cudaStreamWaitEvent, backend->stream, backend->slots_received, 0);
    return DSEM_OK;
}

DsemStatus cuda_sense_subcells(Backend *backend, int first, int end) {
    if (!backend->domain->subcells.marks.data)
        return DSEM_OK;
    return cuda_launch_teams(backend,
                             &cuda_listed_kernels[backend->is_single].elements[KERNEL_subcell_sensor],
                             &(NoArgs){0}, first, end, subcell_sensor_scratch(backend->domain->n));
}

static DsemStatus launch_pass(Backend *backend, Pass pass, int first, int end) {
    const PassKernels *passes = backend->passes;
    const int n = backend->domain->n;
    if (pass == PASS_UPDATE) {
        TRY(cuda_launch_teams(backend, &passes->update, &backend->pass_args, first, end,
                              passes->update_scratch(n)));
        return cuda_sense_subcells(backend, first, end);
    }
    TRY(cuda_launch_teams(backend, &passes->volume, &backend->pass_args, first, end,
                          passes->volume_scratch(n)));
    if (!backend->domain->subcells.marks.data)
        return DSEM_OK;
    return cuda_launch_teams(backend, &cuda_listed_kernels[backend->is_single].volume_blended,
                             &backend->pass_args.stage, first, end, blended_volume_scratch(n));
}

static DsemStatus run_pass(Backend *backend, Pass pass, const StageArgs *args, void *slots, int slot_size) {
    const int interior = backend->plan->pack_starts[SHAPES];
    RANGE((pass == PASS_VOLUME ? backend->passes->volume : backend->passes->update).name);
    backend->pass_args.stage = *args;
    Messages messages;
    TRY(begin_exchange(backend, slots, slot_size * backend->scalar_size, &messages));
    TRY(launch_pass(backend, pass, 0, interior));
    TRY(finish_exchange(backend, &messages));
    return launch_pass(backend, pass, interior, backend->domain->pack_count);
}

DsemStatus cuda_stage(Backend *backend, const StageArgs *args) {
    const Domain *domain = backend->domain;
    TRY(run_pass(backend, PASS_VOLUME, args, domain->face_states, domain->state_slot_size));
    return run_pass(backend, PASS_UPDATE, args, domain->viscous ? domain->face_fluxes : NULL,
                    domain->flux_slot_size);
}

DsemStatus cuda_pass(Backend *backend, Pass pass, const StageArgs *args) {
    return run_pass(backend, pass, args, NULL, 0);
}

static DsemStatus exchange(Backend *backend, void *slots, size_t slot_bytes) {
    Messages messages;
    TRY(begin_exchange(backend, slots, slot_bytes, &messages));
    return finish_exchange(backend, &messages);
}

DsemStatus cuda_exchange(Backend *backend, void *state_slots) {
    return exchange(backend, state_slots, backend->domain->state_slot_size * backend->scalar_size);
}

DsemStatus cuda_exchange_corners(Backend *backend, CornerSlot *slots) {
    return exchange(backend, slots, sizeof *slots);
}
