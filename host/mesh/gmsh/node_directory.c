#include "host/mesh/gmsh/node_directory.h"

#include <inttypes.h>
#include <string.h>

#include "host/base/points.h"

enum { QUESTIONS_PER_ROUND = 1 << 18 };

typedef struct {
    uint64_t tag;
    int32_t rank, slot;
} Question;

typedef struct {
    double position[3];
    int32_t slot;
} Answer;

static DsemStatus refuse_rivals(const NodeDirectory *directory, const char *path) {
    for (size_t i = 0; i < directory->nodes.count; i++) {
        const TaggedNode *node = records_at(&directory->nodes, i);
        const TaggedNode *first = key_index_find(&directory->index, node->tag);
        if (point_distance(node->position, first->position) > 0)
            return FAIL(DSEM_BAD_INPUT,
                        "%s: node %" PRIu64 " is both at " POINT_FORMAT " and at " POINT_FORMAT
                        ". Give each node its own number.",
                        path, node->tag, POINT_VALUES(first->position), POINT_VALUES(node->position));
    }
    return DSEM_OK;
}

DsemStatus node_directory_create(MPI_Comm comm, const char *path, Records *nodes, NodeDirectory *directory) {
    AllToAll outgoing = all_to_all_create(comm, sizeof(TaggedNode));
    for (size_t i = 0; i < nodes->count; i++) {
        const TaggedNode *node = records_at(nodes, i);
        *(TaggedNode *)all_to_all_add_by_key(&outgoing, node->tag) = *node;
    }
    records_clear(nodes);
    *directory = (NodeDirectory){.comm = comm, .nodes = all_to_all_exchange(&outgoing)};
    directory->index = key_index_create(&directory->nodes);
    return failure_agree(comm, refuse_rivals(directory, path));
}

void node_directory_destroy(NodeDirectory *directory) {
    key_index_destroy(&directory->index);
    records_clear(&directory->nodes);
}

static Records answer(const NodeDirectory *directory, const Records *questions) {
    AllToAll outgoing = all_to_all_create(directory->comm, sizeof(Answer));
    for (size_t i = 0; i < questions->count; i++) {
        const Question *question = records_at(questions, i);
        const TaggedNode *node = key_index_find(&directory->index, question->tag);
        Answer *reply = all_to_all_add(&outgoing, question->rank);
        reply->slot = question->slot;
        for (int d = 0; d < 3; d++)
            reply->position[d] = node ? node->position[d] : NAN;
    }
    return all_to_all_exchange(&outgoing);
}

void node_directory_look_up(const NodeDirectory *directory, size_t count, const int64_t *tags,
                            double *positions) {
    const int rank = comm_rank(directory->comm);
    const size_t longest = (size_t)largest_over_ranks(directory->comm, (GlobalIndex)count);
    for (size_t first = 0; first < longest; first += QUESTIONS_PER_ROUND) {
        AllToAll outgoing = all_to_all_create(directory->comm, sizeof(Question));
        for (int32_t slot = 0; slot < QUESTIONS_PER_ROUND && first + slot < count; slot++) {
            const uint64_t tag = (uint64_t)tags[first + slot];
            *(Question *)all_to_all_add_by_key(&outgoing, tag) = (Question){tag, rank, slot};
        }
        SCOPED_RECORDS questions = all_to_all_exchange(&outgoing);
        SCOPED_RECORDS answers = answer(directory, &questions);
        for (size_t i = 0; i < answers.count; i++) {
            const Answer *reply = records_at(&answers, i);
            memcpy(positions + 3 * (first + reply->slot), reply->position, sizeof reply->position);
        }
    }
}
