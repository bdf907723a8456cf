/* Nodes and elements of MSH 2.2. */
#include <stdlib.h>

#include "host/mesh/gmsh/parser.h"

static int64_t scan_tag(Scanner *scanner) {
    return scanner->binary ? scan_int(scanner) : scan_size(scanner);
}

void gmsh2_read_nodes(GmshParser *parser, bool parametric) {
    Scanner *scanner = &parser->scanner;
    const int64_t count = scan_count(scanner, 4, "nodes");
    scan_begin_data(scanner);
    for (int64_t i = 0; i < count && scan_good(scanner); i++) {
        gmsh_read_node(parser, scan_tag(scanner));
        if (!parametric)
            continue;
        const int dimension = scan_int(scanner);
        scan_int(scanner);
        scan_skip_reals(scanner, dimension < 3 ? dimension : 0);
    }
}

/* An element in several physical groups is written once for each, one after the other. */
static void read_labels_and_nodes(GmshParser *parser, const GmshType *type, int64_t label_count,
                                  bool same_type) {
    Scanner *scanner = &parser->scanner;
    GmshElement *element = parser->element;
    int32_t labels[2] = {0};
    for (int64_t i = 0; i < label_count && scan_good(scanner); i++) {
        const int32_t label = scan_int(scanner);
        if (i < 2)
            labels[i] = abs(label);
        else if (i == 3)
            gmsh_note_partition(parser, label);
    }
    bool repeat = same_type && labels[0] != element->physical;
    element->physical = labels[0];
    element->entity = labels[1];
    for (int i = 0; i < type->node_count; i++) {
        const int64_t node = scan_tag(scanner);
        repeat &= node == element->nodes[i];
        element->nodes[i] = node;
    }
    gmsh_keep_element(parser, type, repeat);
}

void gmsh2_read_elements(GmshParser *parser) {
    Scanner *scanner = &parser->scanner;
    int64_t left = scan_count(scanner, 2, "elements");
    scan_begin_data(scanner);
    for (int last_number = 0; left > 0 && scan_good(scanner);) {
        /* Binary files have a header for a run of elements, where text has these numbers on every line. */
        parser->element->tag = scanner->binary ? 0 : scan_tag(scanner);
        const int number = scan_int(scanner);
        const GmshType type = gmsh_require_type(parser, number);
        const int64_t run = scanner->binary ? scan_check_count(scanner, scan_int(scanner), 2, "elements") : 1;
        const int64_t label_count = scan_check_count(scanner, scan_int(scanner), 1, "tags of an element");
        if (run > left)
            scan_fail(scanner, "$Elements holds more elements than it announces. Write the mesh again.");
        for (int64_t i = 0; i < run && scan_good(scanner); i++, last_number = number) {
            if (scanner->binary)
                parser->element->tag = scan_tag(scanner);
            read_labels_and_nodes(parser, &type, label_count, number == last_number);
        }
        left -= run;
    }
}
