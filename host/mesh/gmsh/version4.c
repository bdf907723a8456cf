/* Entities, nodes and elements of MSH 4.1. */
#include <inttypes.h>
#include <stdlib.h>

#include "host/mesh/gmsh/parser.h"

/* Each element is kept once for each of its groups. */
enum { MAX_GROUPS_OF_ENTITY = 64 };

typedef struct {
    uint64_t key;
    int32_t entity; /* for a piece of a partitioned mesh, what it is a piece of */
    int32_t physical;
    int32_t partition; /* that it lies within, or 0 */
} Membership;

typedef struct {
    int64_t first, count;
} TagRun;

static uint64_t entity_key(int dimension, int32_t tag) {
    return (uint64_t)(uint32_t)dimension << 32 | (uint32_t)tag;
}

static void skip_list(Scanner *scanner, int numbers, const char *things) {
    for (int64_t left = numbers * scan_count(scanner, numbers, things); left > 0 && scan_good(scanner);
         left--)
        scan_int(scanner);
}

static void read_entity(GmshParser *parser, int dimension, bool partitioned) {
    Scanner *scanner = &parser->scanner;
    Membership membership = {.entity = scan_int(scanner)};
    membership.key = entity_key(dimension, membership.entity);
    bool is_cut = false; /* between two partitions, and no part of the geometry */
    if (partitioned) {
        is_cut = scan_int(scanner) != dimension;
        membership.entity = scan_int(scanner);
        membership.entity *= !is_cut;
        const int64_t sharing = scan_count(scanner, 1, "partitions");
        for (int64_t i = 0; i < sharing && scan_good(scanner); i++) {
            const int32_t partition = scan_int(scanner);
            membership.partition = sharing == 1 ? partition : 0;
        }
    }
    scan_skip_reals(scanner, dimension ? 6 : 3);
    const int64_t count = scan_count(scanner, 1, "physical groups");
    for (int64_t i = 0; i < count && scan_good(scanner); i++) {
        const int32_t physical = abs(scan_int(scanner));
        membership.physical = is_cut ? 0 : physical;
        records_append(&parser->memberships, &membership, 1);
    }
    if (!count)
        records_append(&parser->memberships, &membership, 1);
    if (dimension)
        skip_list(scanner, 1, "bounding entities");
    parser->file->census.has_volumes |= dimension == 3;
}

void gmsh4_read_entities(GmshParser *parser, bool partitioned) {
    Scanner *scanner = &parser->scanner;
    parser->memberships.size = sizeof(Membership);
    scan_begin_data(scanner);
    if (partitioned) {
        parser->file->census.partitions = scan_size(scanner);
        skip_list(scanner, 2, "ghost entities");
    }
    int64_t counts[4];
    for (int dimension = 0; dimension < 4; dimension++)
        counts[dimension] = scan_count(scanner, 5, "entities");
    for (int dimension = 0; dimension < 4; dimension++)
        for (int64_t i = 0; i < counts[dimension] && scan_good(scanner); i++)
            read_entity(parser, dimension, partitioned);
}

/* A block lists all its tags before any coordinates. Kept as runs, they take next to no memory. */
static int64_t read_node_block(GmshParser *parser) {
    Scanner *scanner = &parser->scanner;
    const int dimension = scan_int(scanner);
    scan_int(scanner);
    const bool parametric = scan_int(scanner) != 0;
    const int64_t count = scan_count(scanner, 4, "nodes");
    SCOPED_RECORDS runs = RECORDS_OF(TagRun);
    TagRun *run = NULL;
    for (int64_t i = 0; i < count && scan_good(scanner); i++) {
        const int64_t tag = scan_size(scanner);
        if (!run || tag - run->first != run->count) {
            run = records_add(&runs);
            run->first = tag;
        }
        run->count++;
    }
    for (size_t r = 0; r < runs.count; r++) {
        run = records_at(&runs, r);
        for (int64_t i = 0; i < run->count && scan_good(scanner); i++) {
            gmsh_read_node(parser, run->first + i);
            scan_skip_reals(scanner, parametric && dimension <= 3 ? dimension : 0);
        }
    }
    return count;
}

static int64_t read_element_block(GmshParser *parser, const KeyIndex *memberships) {
    Scanner *scanner = &parser->scanner;
    GmshElement *element = parser->element;
    const int dimension = scan_int(scanner);
    const int32_t entity = scan_int(scanner);
    const GmshType type = gmsh_require_type(parser, scan_int(scanner));
    const int64_t count = scan_count(scanner, 1 + type.node_count, "elements");
    const Membership unlisted = {.entity = entity};
    const Membership *groups[MAX_GROUPS_OF_ENTITY] = {&unlisted};
    int group_count = 0;
    for (const Membership *found = key_index_find(memberships, entity_key(dimension, entity));
         found && group_count < MAX_GROUPS_OF_ENTITY; found = key_index_next(memberships, found))
        groups[group_count++] = found;
    gmsh_note_partition(parser, count > 0 ? groups[0]->partition : 0);
    for (int64_t i = 0; i < count && scan_good(scanner); i++) {
        element->tag = scan_size(scanner);
        for (int node = 0; node < type.node_count; node++)
            element->nodes[node] = scan_size(scanner);
        for (int group = 0; group == 0 || group < group_count; group++) {
            element->entity = groups[group]->entity;
            element->physical = groups[group]->physical;
            gmsh_keep_element(parser, &type, group > 0);
        }
    }
    return count;
}

/* `memberships` is NULL for nodes. */
static void read_blocks(GmshParser *parser, const KeyIndex *memberships) {
    Scanner *scanner = &parser->scanner;
    const char *things = memberships ? "elements" : "nodes";
    scan_begin_data(scanner);
    const int64_t blocks = scan_count(scanner, 4, "blocks");
    const int64_t announced = scan_count(scanner, memberships ? 2 : 4, things);
    scan_size(scanner);
    scan_size(scanner);
    int64_t found = 0;
    for (int64_t block = 0; block < blocks && scan_good(scanner); block++)
        found += memberships ? read_element_block(parser, memberships) : read_node_block(parser);
    if (found != announced)
        scan_fail(scanner, "$%s announces %" PRId64 " %s but holds %" PRId64 ". Write the mesh again.",
                  scanner->section, announced, things, found);
}

void gmsh4_read_nodes(GmshParser *parser) {
    read_blocks(parser, NULL);
}

void gmsh4_read_elements(GmshParser *parser) {
    SCOPED_INDEX memberships = key_index_create(&parser->memberships);
    read_blocks(parser, &memberships);
}
