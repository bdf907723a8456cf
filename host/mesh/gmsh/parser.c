#include "host/mesh/gmsh/parser.h"

#include <inttypes.h>
#include <string.h>

#include "host/mesh/gmsh/node_directory.h"

void gmsh_read_node(GmshParser *parser, int64_t tag) {
    TaggedNode node = {.tag = (uint64_t)tag};
    for (int d = 0; d < 3; d++)
        node.position[d] = scan_real(&parser->scanner);
    scatter_send(&parser->scatter, GMSH_NODE_LIST, &node, 1);
}

GmshType gmsh_require_type(GmshParser *parser, int64_t number) {
    GmshType type = {.node_count = 1};
    if (!gmsh_type(number, &type))
        scan_fail(&parser->scanner,
                  "element type %" PRId64 " is not known. Use hexahedra, or quadrilaterals, of order 1 to 9.",
                  number);
    return type;
}

GmshGroup *gmsh_note_group(GmshParser *parser, int dimension, int32_t number) {
    if (dimension < 1 || dimension > 2)
        return NULL;
    Records *groups = &parser->file->groups[dimension];
    const size_t place = gmsh_group_place(groups, number);
    if (place < groups->count && ((GmshGroup *)groups->data)[place].number == number)
        return records_at(groups, place);
    if (groups->count == MESH_MAX_BOUNDARIES) {
        scan_fail(&parser->scanner, "there are more than %d physical groups. Merge some.",
                  MESH_MAX_BOUNDARIES);
        return NULL;
    }
    records_add(groups);
    GmshGroup *group = records_at(groups, place);
    memmove(group + 1, group, (groups->count - 1 - place) * sizeof *group);
    *group = (GmshGroup){.number = number};
    return group;
}

void gmsh_keep_element(GmshParser *parser, const GmshType *type, bool repeat) {
    GmshCensus *census = &parser->file->census;
    GmshElement *element = parser->element;
    const GmshFamily family = type->family;
    if (!scan_good(&parser->scanner))
        return;
    if (!census->counts[family])
        census->types[family] = *type;
    census->mixed[family] |= census->types[family].node_count != type->node_count;
    census->mixed[family] |= census->types[family].order != type->order;
    element->node_count = type->node_count;
    element->serial = repeat ? GMSH_REPEAT : census->counts[family]++;
    if (family != GMSH_LINE && family != GMSH_QUADRILATERAL && (family != GMSH_HEXAHEDRON || repeat))
        return;
    if (element->physical)
        gmsh_note_group(parser, type->dimension, (int32_t)element->physical);
    scatter_send(&parser->scatter, type->dimension, element, GMSH_ELEMENT_WORDS + (size_t)type->node_count);
}

void gmsh_note_partition(GmshParser *parser, int32_t partition) {
    GmshCensus *census = &parser->file->census;
    if (partition > 0 && !census->first_partition)
        census->first_partition = partition;
    census->has_other_partitions |= partition > 0 && partition != census->first_partition;
}
