#include "host/mesh/mesh_file.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "host/base/text/nearest_name.h"
#include "host/mesh/finish.h"
#include "host/mesh/foreign.h"
#include "host/mesh/gmsh/gmsh.h"
#include "host/mesh/gmsh/scanner.h"
#include "host/mesh/hopr/hopr.h"

typedef enum { FORMAT_UNKNOWN, FORMAT_GMSH, FORMAT_HOPR, FORMAT_FOREIGN } MeshFormat;

static DsemStatus read_start(const char *path, char *start, size_t capacity, size_t *length) {
    struct stat status;
    if (!stat(path, &status) && !S_ISREG(status.st_mode))
        return FAIL(DSEM_BAD_INPUT, "the mesh %s is a folder or a stream. Name an ordinary file.", path);
    FILE *file = fopen(path, "rb");
    if (!file)
        return FAIL(DSEM_BAD_INPUT, "cannot open the mesh %s: %s.", path, strerror(errno));
    *length = fread(start, 1, capacity - 1, file);
    (void)fclose(file);
    start[*length] = '\0';
    return *length ? DSEM_OK : FAIL(DSEM_BAD_INPUT, "the mesh %s is empty. Write or copy it again.", path);
}

static DsemStatus recognise(const char *path, int *format) {
    char start[4096] = "";
    size_t length = 0;
    TRY(read_start(path, start, sizeof start, &length));
    const bool is_gmsh = start[strspn(start, GMSH_BYTE_ORDER_MARK " \t\r\n")] == '$';
    if (!(is_gmsh && strstr(start, "$MeshFormat")) && foreign_mesh_refuse(path, start, length) != DSEM_OK) {
        *format = FORMAT_FOREIGN;
        return DSEM_BAD_INPUT;
    }
    if (!strncmp(start, "\x89HDF", 4))
        *format = FORMAT_HOPR;
    else if (is_gmsh)
        *format = FORMAT_GMSH;
    else if (!strncmp(start, "\x1f\x8b", 2))
        return FAIL(DSEM_BAD_INPUT, "the mesh %s is compressed. Unpack it with gunzip.", path);
    else
        return FAIL(DSEM_BAD_INPUT,
                    "%s is neither a Gmsh nor a HOPR mesh. Gmsh converts other formats, and meshes a .geo "
                    "script: gmsh FILE -3 -format msh41 -o mesh.msh",
                    path);
    return DSEM_OK;
}

bool mesh_file_is_mesh(const char *path, MPI_Comm comm) {
    static const char *const endings[] = {".msh", ".h5", ".geo", ".gz", ".vtu", NULL};
    const char *ending = strrchr(path, '.');
    int format = FORMAT_UNKNOWN;
    if (comm_rank(comm) == 0)
        (void)recognise(path, &format);
    return largest_over_ranks(comm, format != FORMAT_UNKNOWN) || (ending && name_index(ending, endings) >= 0);
}

DsemStatus mesh_file_read(Draft *draft) {
    Mesh *mesh = &draft->mesh;
    int format = FORMAT_UNKNOWN;
    TRY_ALL(mesh->comm, comm_rank(mesh->comm) == 0 ? recognise(draft->origin, &format) : DSEM_OK);
    MPI_Bcast(&format, 1, MPI_INT, 0, mesh->comm);
    TRY(format == FORMAT_HOPR ? hopr_read(draft) : gmsh_read(draft));
    finish_bounds(mesh);
    for (LocalIndex element = 0; element < mesh->count; element++) {
        double corners[CORNERS][3];
        mesh_element_corners(mesh, element, corners);
        draft_place(&draft->elements[element], *corners, mesh->lower, mesh->upper);
    }
    return DSEM_OK;
}
