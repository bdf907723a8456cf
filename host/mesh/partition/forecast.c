#include "host/mesh/partition/forecast.h"

#include "host/base/all_to_all.h"
#include "host/base/memory.h"

enum { NO_PEER = -1 };

/* A face of a future rank that is on the boundary, or shared with a peer. */
typedef struct {
    int rank, peer;
} Contact;

static int compare_contacts(const void *first, const void *second) {
    const Contact *left = first;
    const Contact *right = second;
    return left->rank != right->rank ? left->rank - right->rank : left->peer - right->peer;
}

/* All contacts of a future rank meet on one present rank, in order. */
static Records gather_contacts(const Mesh *mesh, int ranks) {
    AllToAll outgoing = all_to_all_create(mesh->comm, sizeof(Contact));
    for (LocalIndex face = 0; face < SIDES * mesh->count; face++) {
        const FaceLink *link = &mesh->faces[face];
        const Contact contact = {share_owner(mesh->global_count, ranks, mesh->first + face / SIDES),
                                 link->boundary == MESH_INTERIOR
                                     ? share_owner(mesh->global_count, ranks, link->element)
                                     : NO_PEER};
        if (contact.rank != contact.peer)
            *(Contact *)all_to_all_add(&outgoing, contact.rank % outgoing.ranks) = contact;
    }
    Records contacts = all_to_all_exchange(&outgoing);
    if (contacts.count)
        qsort(contacts.data, contacts.count, contacts.size, compare_contacts);
    return contacts;
}

static void include(RankSpread *spread, GlobalIndex value) {
    spread->least = value < spread->least ? value : spread->least;
    spread->most = value > spread->most ? value : spread->most;
    spread->mean += (double)value;
}

/* Future ranks that were never included have a value of zero. */
static void merge(RankSpread *spread, MPI_Comm comm, int ranks, GlobalIndex included) {
    spread->least = included < ranks ? 0 : -largest_over_ranks(comm, -spread->least);
    spread->most = largest_over_ranks(comm, spread->most);
    spread->mean = (double)total_over_ranks(comm, (GlobalIndex)spread->mean) / ranks;
}

HaloForecast halo_forecast(const Mesh *mesh, int ranks) {
    const GlobalIndex total = mesh->global_count;
    const RankSpread empty = {.least = INT64_MAX};
    HaloForecast forecast = {
        {total / ranks, (total + ranks - 1) / ranks, (double)total / ranks}, empty, empty, empty, 0};
    SCOPED_RECORDS records = gather_contacts(mesh, ranks);
    const Contact *contacts = records.data;
    GlobalIndex included = 0;
    for (size_t i = 0; i < records.count; included++) {
        GlobalIndex halo_faces = 0;
        GlobalIndex boundary_faces = 0;
        GlobalIndex peers = 0;
        for (const int rank = contacts[i].rank; i < records.count && contacts[i].rank == rank;) {
            const Contact *first = &contacts[i];
            GlobalIndex faces = 0;
            for (; i < records.count && !compare_contacts(first, &contacts[i]); i++)
                faces++;
            *(first->peer == NO_PEER ? &boundary_faces : &halo_faces) += faces;
            peers += first->peer != NO_PEER;
            if (first->peer != NO_PEER && faces > forecast.largest_message)
                forecast.largest_message = faces;
        }
        include(&forecast.halo_faces, halo_faces);
        include(&forecast.boundary_faces, boundary_faces);
        include(&forecast.peers, peers);
    }
    included = total_over_ranks(mesh->comm, included);
    merge(&forecast.halo_faces, mesh->comm, ranks, included);
    merge(&forecast.boundary_faces, mesh->comm, ranks, included);
    merge(&forecast.peers, mesh->comm, ranks, included);
    forecast.largest_message = largest_over_ranks(mesh->comm, forecast.largest_message);
    return forecast;
}
