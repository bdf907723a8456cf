#include "host/case/case.h"

#include "host/case/source.h"

void *case_settings(const Case *whole, const KeyTable *table) {
    const CaseSource *source = whole->written;
    for (int i = 0; i < source->section_count; i++)
        if (section_takes(source->sections[i], table))
            return source_part_settings(source->sections[i], table);
    return NULL;
}

int case_section_count(const Case *whole, const KeyTable *table) {
    int count = 0;
    for (int i = 0; i < whole->written->section_count; i++)
        count += section_takes(whole->written->sections[i], table);
    return count;
}

int scheme_order_at(const SchemeSettings *scheme, double time) {
    for (int i = 0; i < scheme->start_until.count; i++)
        if (time < scheme->start_until.values[i])
            return (int)scheme->start_orders.values[i];
    return scheme->order;
}

MeshSettings mesh_settings_of_file(char *file) {
    return (MeshSettings){.file = file, .layers = 1, .scale = 1, .align = true, .span_ends = {0, 1}};
}

void block_set_box(BlockSettings *block, const double lower[3], const double upper[3]) {
    for (int vertex = 0; vertex < 8; vertex++)
        for (int d = 0; d < 3; d++)
            block->vertices[vertex][d] = (vertex >> d & 1) ? upper[d] : lower[d];
}
