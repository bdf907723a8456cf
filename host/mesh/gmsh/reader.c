/* The sections of a Gmsh file, and those among them that both versions write alike. */
#include "host/mesh/gmsh/reader.h"

#include <math.h>
#include <string.h>

#include "host/base/memory.h"
#include "host/mesh/gmsh/node_directory.h"
#include "host/mesh/gmsh/parser.h"

#define CONVERT_ADVICE "Convert it: gmsh OLD.msh -save -format msh41 -o NEW.msh"

enum { AFFINE_VALUES = 16, MAX_LINKS = 1 << 16 };

static void read_format(GmshParser *parser) {
    Scanner *scanner = &parser->scanner;
    const double version = scan_real(scanner);
    const bool binary = scan_int(scanner) != 0;
    const int data_bytes = scan_int(scanner);
    parser->version = version >= 2 && version < 3 ? 2 : version == 4.1 ? 4 : 0;
    if (!parser->version)
        scan_fail(scanner, "this is MSH version %.1f, and only 2.2 and 4.1 are read. " CONVERT_ADVICE,
                  version);
    if (!binary)
        return;
    if (data_bytes != 8 && (data_bytes != 4 || parser->version == 2))
        scan_fail(scanner, "binary numbers of %d bytes are not supported. Save the mesh as text.",
                  data_bytes);
    scanner->size_bytes = data_bytes == 4 ? 4 : 8;
    scanner->binary_file = true;
    scan_begin_data(scanner);
    const int32_t one = scan_int(scanner);
    scanner->swapped = one == 1 << 24;
    if (one != 1 && !scanner->swapped)
        scan_fail(scanner, "the header says binary, but binary data does not follow. Write the mesh again.");
}

static void read_names(GmshParser *parser) {
    Scanner *scanner = &parser->scanner;
    for (int64_t left = scan_count(scanner, 3, "names"); left > 0 && scan_good(scanner); left--) {
        const int dimension = scan_int(scanner);
        GmshGroup *group = gmsh_note_group(parser, dimension, abs(scan_int(scanner)));
        const char *name = scan_line(scanner);
        name += strspn(name, " \t");
        name += *name == '"';
        const char *quote = strrchr(name, '"');
        int length = (int)(quote ? (size_t)(quote - name) : strcspn(name, "\r"));
        /* Names that have been through MED are padded. */
        while (length > 0 && name[length - 1] == ' ')
            length--;
        if (group)
            (void)snprintf(group->name, sizeof group->name, "%.*s", length, name);
    }
}

/* A matrix of four by four, by rows. */
static void read_affine(Scanner *scanner, SurfaceLink *link) {
    link->has_offset = true;
    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 4; column++) {
            const double value = scan_real(scanner);
            if (row < 3 && column == 3)
                link->offset[row] = value;
            else if (row < 3)
                link->rotates |= fabs(value - (row == column)) > 1e-8;
        }
}

static GmshLink read_link(GmshParser *parser) {
    Scanner *scanner = &parser->scanner;
    GmshLink link = {.dimension = scan_int(scanner)};
    link.link.to = abs(scan_int(scanner));
    link.link.from = abs(scan_int(scanner));
    int64_t values = 0;
    if (parser->version == 4)
        values = scan_size(scanner);
    else if (scan_peek(scanner) == 'A' && !strcmp(scan_word(scanner), "Affine"))
        values = AFFINE_VALUES;
    if (values && values != AFFINE_VALUES)
        scan_fail(scanner, "a transform in $Periodic does not have %d numbers. Write the mesh again.",
                  AFFINE_VALUES);
    if (values)
        read_affine(scanner, &link.link);
    const int64_t pairs = scan_count(scanner, 2, "pairs of nodes");
    for (int64_t i = 0; i < pairs && scan_good(scanner); i++) {
        link.samples[1][1] = scan_size(scanner);
        link.samples[1][0] = scan_size(scanner);
        if (i == 0)
            memcpy(link.samples[0], link.samples[1], sizeof link.samples[0]);
    }
    return link;
}

static void read_periodic(GmshParser *parser) {
    Scanner *scanner = &parser->scanner;
    if (parser->version == 4)
        scan_begin_data(scanner);
    for (int64_t left = scan_count(scanner, 4, "links"); left > 0 && scan_good(scanner); left--) {
        const GmshLink link = read_link(parser);
        if (link.dimension == 1 || link.dimension == 2)
            records_append(&parser->file->links, &link, 1);
        if (parser->file->links.count > MAX_LINKS)
            scan_fail(scanner, "$Periodic has more than %d links. Pair the boundaries in the case.",
                      MAX_LINKS);
    }
}

/* False for a section that is of no use here. */
static bool read_section(GmshParser *parser, const char *name) {
    const bool old = parser->version == 2;
    if (!strcmp(name, "MeshFormat") && !parser->version)
        read_format(parser);
    else if (!parser->version && strcmp(name, "Comments") != 0)
        scan_fail(&parser->scanner, "the file does not start with $MeshFormat. " CONVERT_ADVICE);
    else if (!strcmp(name, "MeshFormat"))
        scan_fail(&parser->scanner, "a second mesh starts here. Merge them in Gmsh and save them as one.");
    else if (!strcmp(name, "PhysicalNames"))
        read_names(parser);
    else if (!strcmp(name, "Periodic"))
        read_periodic(parser);
    else if (old && (!strcmp(name, "Nodes") || !strcmp(name, "ParametricNodes")))
        gmsh2_read_nodes(parser, *name == 'P');
    else if (!old && (!strcmp(name, "Entities") || !strcmp(name, "PartitionedEntities")))
        gmsh4_read_entities(parser, *name == 'P');
    else if (!strcmp(name, "Nodes"))
        gmsh4_read_nodes(parser);
    else if (!strcmp(name, "Elements"))
        (old ? gmsh2_read_elements : gmsh4_read_elements)(parser);
    else
        return false;
    return true;
}

static DsemStatus read_sections(GmshParser *parser) {
    Scanner *scanner = &parser->scanner;
    bool has_elements = false;
    for (const char *word = scan_word(scanner); *word; word = scan_word(scanner)) {
        word += strspn(word, GMSH_BYTE_ORDER_MARK);
        if (*word != '$')
            continue;
        memcpy(scanner->section, word + 1, strlen(word));
        has_elements |= !strcmp(scanner->section, "Elements");
        scan_end_section(scanner, !read_section(parser, scanner->section));
    }
    if (!has_elements)
        scan_fail(scanner, "the file ends with no $Elements: it is cut off, or was saved before meshing.");
    return scanner->status;
}

DsemStatus gmsh_file_read(const char *path, MPI_Comm comm, GmshFile *file) {
    *file = (GmshFile){
        .lists = {RECORDS_OF(TaggedNode), RECORDS_OF(int64_t), RECORDS_OF(int64_t), RECORDS_OF(int64_t)},
        .groups = {RECORDS_OF(GmshGroup), RECORDS_OF(GmshGroup), RECORDS_OF(GmshGroup)},
        .links = RECORDS_OF(GmshLink)};
    SCOPED GmshElement *element = memory_allocate(GMSH_ELEMENT_WORDS + GMSH_MAX_NODES, sizeof(int64_t));
    GmshParser parser = {.scatter = {.comm = comm, .lists = file->lists}, .file = file, .element = element};
    DsemStatus status = DSEM_OK;
    if (comm_rank(comm) == 0) {
        status = scan_open(path, &parser.scanner);
        status = status == DSEM_OK ? read_sections(&parser) : status;
        scan_close(&parser.scanner);
        records_clear(&parser.memberships);
    }
    scatter_finish(&parser.scatter);
    TRY_ALL(comm, status);
    MPI_Bcast(&file->census, sizeof file->census, MPI_BYTE, 0, comm);
    for (int dimension = 1; dimension <= 2; dimension++)
        records_broadcast(&file->groups[dimension], 0, comm);
    records_broadcast(&file->links, 0, comm);
    return DSEM_OK;
}
