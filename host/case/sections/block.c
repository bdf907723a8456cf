#include <math.h>

#include "host/base/memory.h"
#include "host/case/sections/grid.h"
#include "host/case/sections/sections.h"

#define AT(member) .name = #member, .offset = offsetof(BlockSettings, member)
#define SIDE_KEY(side, word)                                                                                 \
    {                                                                                                        \
        .name = (word), .offset = offsetof(BlockSettings, sides[side]), .type = KEY_TEXT,                    \
        .help = "The boundary that this side belongs to, where no block joins it; by default " word          \
    }

static const Key keys[] = {
    {AT(elements), .type = KEY_INTEGER, .count = 3, .range = RANGE_POSITIVE, .required = true,
     .help = "Elements along the block's three directions"},
    {AT(lower), .type = KEY_REAL, .count = 3, .replaces = "corners span", .help = "A box's lowest corner"},
    {AT(upper), .type = KEY_REAL, .count = 3, .replaces = "corners span", .help = "A box's highest corner"},
    {AT(corners), .type = KEY_REALS, .replaces = "lower upper",
     .help = "x y z of eight corners, round the bottom and then round the top; or x y of four, with `span`"},
    {AT(span), .type = KEY_REALS, .fallback = "1",
     .help = "Length along mesh.extrude of a block with four corners, or its two ends"},
    STRETCH_KEYS(BlockSettings),
    SIDE_KEY(0, "xmin"),
    SIDE_KEY(1, "xmax"),
    SIDE_KEY(2, "ymin"),
    SIDE_KEY(3, "ymax"),
    SIDE_KEY(4, "zmin"),
    SIDE_KEY(5, "zmax"),
};

static DsemStatus take_corners(int axis, BlockSettings *block) {
    static const int listed_at[8] = {0, 1, 3, 2, 4, 5, 7, 6};
    const NumberList *corners = &block->corners;
    TRY(keys_refuse(&block->header, (const char *[]){"lower", "upper", NULL}, "does not go with `corners`"));
    if (corners->count != 8 && corners->count != 24)
        return key_reject(&block->header, "corners",
                          "takes x y z of eight corners, or x y of four, but holds %d numbers.",
                          corners->count);
    double ends[2];
    TRY(span_check(&block->header, &block->span, ends));
    for (int vertex = 0; vertex < 8; vertex++)
        for (int d = 0; d < 3; d++)
            if (corners->count == 24)
                block->vertices[vertex][d] = corners->values[3 * listed_at[vertex] + d];
            else
                block->vertices[vertex][d == 2 ? axis : plane_axis(axis, d)] =
                    d == 2 ? ends[vertex / 4] : corners->values[2 * listed_at[vertex % 4] + d];
    return DSEM_OK;
}

static bool boxes_overlap(const BlockSettings *first, const BlockSettings *second) {
    for (int d = 0; d < 3; d++) {
        const double shared =
            fmin(first->upper[d], second->upper[d]) - fmax(first->lower[d], second->lower[d]);
        if (shared <= 1e-9 * (first->upper[d] - first->lower[d]))
            return false;
    }
    return true;
}

static DsemStatus take_box(const Case *whole, BlockSettings *block) {
    const SectionHeader *header = &block->header;
    if (!key_given(header, "lower") || !key_given(header, "upper"))
        return key_reject(header, NULL, "needs `lower` and `upper`, or `corners`.");
    TRY(extent_check(header, block->lower, block->upper));
    for (const BlockSettings *earlier = whole->blocks; earlier < block; earlier++)
        if (boxes_overlap(block, earlier))
            return key_reject(header, "lower", "this block overlaps [block.%s]. Blocks may only touch.",
                              earlier->header.label);
    block_set_box(block, block->lower, block->upper);
    return DSEM_OK;
}

static DsemStatus check(Case *whole, void *settings) {
    BlockSettings *block = settings;
    if (block->corners.count != 8)
        TRY(keys_refuse(&block->header, (const char *[]){"span", NULL}, "goes only with four `corners`"));
    TRY(block->corners.count ? take_corners(mesh_extrusion_axis(&whole->mesh, 2), block)
                             : take_box(whole, block));
    return stretch_check(&block->header, block->stretch, block->elements);
}

const KeyTable block_keys = {.section = "block",
                             .labelled = true,
                             CASE_ARRAY(blocks, block_count),
                             .size = sizeof(BlockSettings),
                             .keys = keys,
                             .key_count = COUNT_OF(keys),
                             .check = check,
                             .help =
                                 "One block of a generated mesh. Blocks join where their faces coincide."};
