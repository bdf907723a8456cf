#include "host/base/memory.h"
#include "host/case/sections/grid.h"
#include "host/case/sections/sections.h"

#define AT(member) .name = #member, .offset = offsetof(MeshSettings, member)
#define MAP_KEY(axis, letter)                                                                                \
    {                                                                                                        \
        .name = "map_" letter, .offset = offsetof(MeshSettings, map[axis]), .type = KEY_FORMULA,             \
        .variables = FORMULA_OF_POSITION,                                                                    \
        .help = "Bends a box or blocks: the new " letter " of the point x, y, z"                             \
    }

static const Key keys[] = {
    {AT(file), .type = KEY_PATH, .help = "A Gmsh or HOPR mesh",
     .replaces = "elements lower upper stretch_x stretch_y stretch_z map_x map_y map_z geometry_order"},
    {AT(elements), .type = KEY_INTEGER, .count = 3, .range = RANGE_POSITIVE,
     .replaces = "file extrude layers span scale", .help = "Elements of a box along x, y and z"},
    {AT(lower), .type = KEY_REAL, .count = 3, .fallback = "0 0 0", .help = "The box's lowest corner"},
    {AT(upper), .type = KEY_REAL, .count = 3, .fallback = "1 1 1", .help = "The box's highest corner"},
    STRETCH_KEYS(MeshSettings),
    {AT(periodic), .type = KEY_AXES, .fallback = "none", .help = "Axes along which the two ends are joined"},
    MAP_KEY(0, "x"),
    MAP_KEY(1, "y"),
    MAP_KEY(2, "z"),
    {AT(geometry_order), .type = KEY_INTEGER, .fallback = "4", .range = RANGE_BETWEEN, .minimum = 1,
     .maximum = 10, .help = "Polynomial degree of a mapped element"},
    {AT(extrude), .type = KEY_CHOICE, .choices = AXIS_CHOICES,
     .help = "The axis along which a file of quadrilaterals, or a block with four corners, is extruded; by "
             "default the normal of the file's plane, and z for a block"},
    {AT(layers), .type = KEY_INTEGER, .fallback = "1", .range = RANGE_POSITIVE,
     .help = "Elements along that axis, when the file holds quadrilaterals"},
    {AT(span), .type = KEY_REALS, .fallback = "1", .help = "Length of those layers, or their two ends"},
    {AT(scale), .type = KEY_REAL, .fallback = "1", .range = RANGE_POSITIVE,
     .help = "Multiplies the file's coordinates"},
    {AT(align), .type = KEY_BOOLEAN, .fallback = "yes",
     .help = "Turns each element so that its directions follow x, y and z as nearly as they can"},
};

static DsemStatus check_file(const Case *whole, const MeshSettings *mesh) {
    static const char *const generated[] = {"elements", "lower", "upper",          "map_x",
                                            "map_y",    "map_z", "geometry_order", NULL};
    if (whole->block_count)
        return key_reject(&mesh->header, "file", "the case also has [block.%s]. Keep the file or the blocks.",
                          whole->blocks[0].header.label);
    TRY(keys_refuse(&mesh->header, generated, "does not apply to a mesh from a `file`"));
    return stretch_check(&mesh->header, mesh->stretch, (int[]){mesh->layers, mesh->layers, mesh->layers});
}

static DsemStatus check(Case *whole, void *settings) {
    static const char *const of_file[] = {"layers", "span", "scale", NULL};
    static const char *const of_box[] = {"elements",  "lower",     "upper", "stretch_x",
                                         "stretch_y", "stretch_z", NULL};
    MeshSettings *mesh = settings;
    const SectionHeader *header = &mesh->header;
    TRY(span_check(header, &mesh->span, mesh->span_ends));
    if (mesh->file)
        return check_file(whole, mesh);
    TRY(keys_refuse(header, of_file, "applies only to a mesh from a `file`"));
    bool has_flat_block = false;
    for (int b = 0; b < whole->block_count; b++)
        has_flat_block |= whole->blocks[b].corners.count == 8;
    if (!has_flat_block)
        TRY(keys_refuse(header, (const char *[]){"extrude", NULL},
                        "applies only to a file of quadrilaterals, or to blocks with four `corners`"));
    if (whole->block_count)
        return keys_refuse(header, of_box, "belongs in each [block.NAME] when the case has blocks");
    if (!mesh->elements[0])
        return header->present ? key_reject(header, NULL, "needs `elements` for a box, a `file`, or blocks.")
                               : DSEM_OK;
    TRY(extent_check(header, mesh->lower, mesh->upper));
    return stretch_check(header, mesh->stretch, mesh->elements);
}

const KeyTable mesh_keys = {.section = "mesh",
                            CASE_MEMBER(mesh),
                            .size = sizeof(MeshSettings),
                            .keys = keys,
                            .key_count = COUNT_OF(keys),
                            .check = check,
                            .help = "A box, a mesh file, or what applies to all blocks."};
