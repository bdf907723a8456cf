#include "host/monitors/fields/vtk_file.h"

#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/monitors/fields/keys.h"
#include "host/monitors/fields/vtk_cells.h"

enum { PART_POINTS = 1 << 24 };

int vtk_cell_order(const MonitorContext *context) {
    if (fields_settings(context->settings)->fields_order)
        return fields_settings(context->settings)->fields_order;
    const Mesh *mesh = context->mesh;
    int order = solver_device(context->solver)->basis.order;
    if (mesh->geometry_order > order && partition_size_of(mesh).curved_elements > 0)
        order = mesh->geometry_order;
    MPI_Allreduce(MPI_IN_PLACE, &order, 1, MPI_INT, MPI_MAX, mesh->comm);
    return order;
}

/* Parts are equal runs of cells, whatever rank holds them. Each numbers its points from 0. */
typedef struct {
    GlobalIndex first, total; /* cells */
    int parts;
} Parts;

static Parts parts_of(const MonitorContext *context, const VtkFile *file) {
    Parts parts = {0};
    MPI_Scan(&file->cells.count, &parts.first, 1, MPI_INT64_T, MPI_SUM, context->mesh->comm);
    MPI_Allreduce(&file->cells.count, &parts.total, 1, MPI_INT64_T, MPI_SUM, context->mesh->comm);
    parts.first -= file->cells.count;
    const int asked = fields_settings(context->settings)->fields_parts;
    const GlobalIndex wanted = asked ? asked : (parts.total * file->cell_points - 1) / PART_POINTS + 1;
    parts.parts = (int)(wanted < parts.total ? wanted : parts.total);
    return parts;
}

/* The cell's number within its part. */
static GlobalIndex place_in_part(Parts parts, GlobalIndex cell) {
    return cell - share_start(parts.total, parts.parts, share_owner(parts.total, parts.parts, cell));
}

static DsemStatus write_sizes(const VtkFile *file, Parts parts) {
    SCOPED int64_t *cells = NEW(int64_t, parts.parts);
    SCOPED int64_t *points = NEW(int64_t, parts.parts);
    for (int part = 0; part < parts.parts; part++) {
        cells[part] =
            share_start(parts.total, parts.parts, part + 1) - share_start(parts.total, parts.parts, part);
        points[part] = cells[part] * file->cell_points;
    }
    TRY(hdf5_write_array(file->hdf5, "VTKHDF/NumberOfCells", HDF5_INT64, parts.parts, cells));
    TRY(hdf5_write_array(file->hdf5, "VTKHDF/NumberOfPoints", HDF5_INT64, parts.parts, points));
    return hdf5_write_array(file->hdf5, "VTKHDF/NumberOfConnectivityIds", HDF5_INT64, parts.parts, points);
}

static DsemStatus write_cells(const VtkFile *file, Parts parts) {
    const GlobalIndex count = file->cells.count;
    SCOPED int *nodes = NEW(int, file->cell_points);
    SCOPED uint8_t *types = NEW(uint8_t, count);
    SCOPED int64_t *offsets = NEW(int64_t, count + parts.parts);
    SCOPED int64_t *connectivity = NEW(int64_t, count * file->cell_points);
    vtk_cell_nodes(file->cells.dimensions, file->cells.order, nodes);
    GlobalIndex offset_count = 0;
    for (GlobalIndex cell = 0; cell < count; cell++) {
        const GlobalIndex start = place_in_part(parts, parts.first + cell) * file->cell_points;
        types[cell] = (uint8_t)vtk_cell_type(file->cells.dimensions);
        if (start == 0)
            offsets[offset_count++] = 0;
        offsets[offset_count++] = start + file->cell_points;
        for (int node = 0; node < file->cell_points; node++)
            connectivity[cell * file->cell_points + node] = start + nodes[node];
    }
    TRY(hdf5_write_stacked(file->hdf5, "VTKHDF/Types", HDF5_UINT8, count, 0, types));
    TRY(hdf5_write_stacked(file->hdf5, "VTKHDF/Offsets", HDF5_INT64, offset_count, 0, offsets));
    return hdf5_write_stacked(file->hdf5, "VTKHDF/Connectivity", HDF5_INT64, count * file->cell_points, 0,
                              connectivity);
}

static DsemStatus write_frame(const MonitorContext *context, const VtkFile *file) {
    /* The oldest version, which has all that we need and which most readers know. */
    const int64_t version[2] = {1, 0};
    const Parts parts = parts_of(context, file);
    TRY(hdf5_create_group(file->hdf5, "VTKHDF"));
    TRY(hdf5_write_attribute(file->hdf5, "VTKHDF", "Version", HDF5_INT64, 2, version));
    TRY(hdf5_write_text_attribute(file->hdf5, "VTKHDF", "Type", "UnstructuredGrid"));
    TRY(write_sizes(file, parts));
    TRY(write_cells(file, parts));
    return vtk_write_number(file, "TimeValue", solver_clock(context->solver)->time);
}

void vtk_link(OutputFolder *folder, const char *stem) {
    SCOPED char *name = text_format("%s." VTK_OLD_EXTENSION, stem);
    SCOPED char *target = text_format("%s." VTK_EXTENSION, stem);
    folder_link(folder, name, target);
}

DsemStatus vtk_write(const MonitorContext *context, const char *stem, VtkCells cells, VtkContents contents,
                     const void *source) {
    const int edge = cells.order + 1;
    const bool is_single = fields_settings(context->settings)->fields_precision == PRECISION_SINGLE;
    VtkFile file = {.cells = cells,
                    .cell_points = edge * edge * (cells.dimensions == 3 ? edge : 1),
                    .value_type = is_single ? HDF5_FLOAT : HDF5_DOUBLE};
    SCOPED char *name = text_format("%s." VTK_EXTENSION, stem);
    SCOPED char *path = folder_path(context->folder, name);
    TRY(folder_claim(context->folder, name));
    TRY(hdf5_create(path, context->mesh->comm, 0, &file.hdf5));
    DsemStatus status = write_frame(context, &file);
    if (status == DSEM_OK)
        status = contents(source, &file);
    TRY(hdf5_finish(file.hdf5, status));
    vtk_link(context->folder, stem);
    log_line("wrote %s at time %.6g", path, solver_clock(context->solver)->time);
    return DSEM_OK;
}

/* Always doubles: single precision cannot tell apart the points of a thin cell far from the origin. */
DsemStatus vtk_write_points(const VtkFile *file, const double *points) {
    return hdf5_write_stacked(file->hdf5, "VTKHDF/Points", HDF5_DOUBLE, file->cells.count * file->cell_points,
                              3, points);
}

DsemStatus vtk_write_point_array(const VtkFile *file, const char *name, int components,
                                 const double *values) {
    const GlobalIndex rows = file->cells.count * file->cell_points;
    const GlobalIndex single_count = file->value_type == HDF5_FLOAT ? rows * components : 0;
    SCOPED char *dataset = text_format("VTKHDF/PointData/%s", name);
    SCOPED float *singles = NEW(float, single_count);
    for (GlobalIndex i = 0; i < single_count; i++)
        singles[i] = (float)values[i];
    return hdf5_write_stacked(file->hdf5, dataset, file->value_type, rows, components == 1 ? 0 : components,
                              single_count ? (const void *)singles : values);
}

DsemStatus vtk_write_cell_array(const VtkFile *file, const char *name, const int32_t *values) {
    SCOPED char *dataset = text_format("VTKHDF/CellData/%s", name);
    return hdf5_write_stacked(file->hdf5, dataset, HDF5_INT32, file->cells.count, 0, values);
}

DsemStatus vtk_write_number(const VtkFile *file, const char *name, double value) {
    SCOPED char *dataset = text_format("VTKHDF/FieldData/%s", name);
    return hdf5_write_array(file->hdf5, dataset, HDF5_DOUBLE, 1, &value);
}

bool vtk_read_time(const char *path, double *time) {
    Hdf5File *file = NULL;
    if (hdf5_open(path, MPI_COMM_SELF, &file) != DSEM_OK)
        return false;
    const DsemStatus status = hdf5_read_rows(file, "VTKHDF/FieldData/TimeValue", HDF5_DOUBLE, 0, 1, time);
    hdf5_close(file);
    return status == DSEM_OK;
}
