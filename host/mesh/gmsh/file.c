#include "host/mesh/gmsh/file.h"

#include "host/base/memory.h"
void gmsh_file_destroy(GmshFile *file) {
    for (int i = 0; i < COUNT_OF(file->lists); i++)
        records_clear(&file->lists[i]);
    for (int i = 0; i < COUNT_OF(file->groups); i++)
        records_clear(&file->groups[i]);
    records_clear(&file->links);
}

const GmshElement *gmsh_next_element(const Records *list, const GmshElement *previous) {
    const size_t next =
        previous ? (size_t)(previous->nodes + previous->node_count - (const int64_t *)list->data) : 0;
    return next < list->count ? records_at(list, next) : NULL;
}

size_t gmsh_group_place(const Records *groups, int64_t number) {
    size_t low = 0;
    for (size_t high = groups->count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (((const GmshGroup *)groups->data)[middle].number < number)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}
