#include "host/mesh/foreign.h"

#include <string.h>

#include "host/base/memory.h"
#include "host/base/text/nearest_name.h"
#include "host/base/text/text_buffer.h"

typedef enum { BY_GMSH_WITH_NAMES, BY_GMSH, BY_MESHIO, BY_EXPORT } Conversion;

typedef struct {
    const char *name;
    const char *const *starts; /* the file begins with one of them, in any letter case */
    const char *const *marks;  /* or holds one near its start */
    const char *const *endings;
    Conversion conversion;
    const char *meshio_name;
} ForeignFormat;

#define ANY_OF(...) ((const char *const[]){__VA_ARGS__, NULL})

static const ForeignFormat formats[] = {
    {"a CGNS", NULL, ANY_OF("HDF5 MotherNode", "ADF Database Version"), ANY_OF(".cgns"), BY_GMSH_WITH_NAMES,
     NULL},
    {"an Abaqus", ANY_OF("*Heading", "*Node", "*Part", "**"), NULL, ANY_OF(".inp"), BY_MESHIO, "abaqus"},
    {"an SU2", ANY_OF("NDIME=", "NZONE="), ANY_OF("\nNDIME="), ANY_OF(".su2"), BY_MESHIO, "su2"},
    {"an Exodus", ANY_OF("CDF\x01", "CDF\x02", "CDF\x05"), ANY_OF("floating_point_word_size"),
     ANY_OF(".e", ".exo", ".ex2", ".exii", ".g", ".gen"), BY_MESHIO, "exodus"},
    {"a Fluent", ANY_OF("(0 ", "(0\"", "(1 ", "(2 ", "(4 "), NULL, ANY_OF(".cas", ".cas.h5", ".msh.h5"),
     BY_EXPORT, NULL},
    {"a Nek5000", ANY_OF("#v001", "#v002", "#v003", "#v004"), ANY_OF("NEKTON VERSION"),
     ANY_OF(".re2", ".rea"), BY_EXPORT, NULL},
    {"a Nektar++", NULL, ANY_OF("<NEKTAR"), ANY_OF(".nekg"), BY_EXPORT, NULL},
    {"an OpenFOAM", NULL, ANY_OF("FoamFile"), ANY_OF(".foam"), BY_EXPORT, NULL},
    {"a Gambit", NULL, ANY_OF("GAMBIT NEUTRAL FILE"), ANY_OF(".neu"), BY_GMSH_WITH_NAMES, NULL},
    {"an I-deas", NULL, NULL, ANY_OF(".unv"), BY_GMSH_WITH_NAMES, NULL},
    {"a MED", NULL, NULL, ANY_OF(".med"), BY_GMSH_WITH_NAMES, NULL},
    {"a VTK", ANY_OF("# vtk DataFile"), NULL, ANY_OF(".vtk"), BY_GMSH, NULL},
    {"a Medit", ANY_OF("MeshVersionFormatted"), NULL, NULL, BY_GMSH, NULL},
    {"a Nastran", NULL, NULL, ANY_OF(".bdf", ".nas"), BY_GMSH, NULL},
};

static bool shows_in(const ForeignFormat *format, const char *start, size_t length) {
    const char *first = start + strspn(start, " \t\r\n");
    for (const char *const *text = format->starts; text && *text; text++)
        if (!strncasecmp(first, *text, strlen(*text)))
            return true;
    for (const char *const *mark = format->marks; mark && *mark; mark++)
        if (memmem(start, length, *mark, strlen(*mark)))
            return true;
    return false;
}

static bool ends_as(const ForeignFormat *format, const char *path) {
    for (const char *const *ending = format->endings; ending && *ending; ending++)
        if (strlen(path) > strlen(*ending) && same_name(path + strlen(path) - strlen(*ending), *ending))
            return true;
    return false;
}

static DsemStatus refuse(const ForeignFormat *format, const char *path) {
    SCOPED char *plain = text_format("%s%s", *path == '-' ? "./" : "", path);
    SCOPED char *word = shell_word(plain);
    SCOPED char *advice = NULL;
    if (format->conversion == BY_EXPORT)
        advice = text_format("No converter is known to work. Export it as CGNS, which Gmsh converts, or as "
                             "Gmsh, from the mesher that made it.");
    else if (format->conversion == BY_MESHIO)
        advice = text_format(
            "Export it as CGNS or Gmsh to keep the boundaries' names. Without them, meshio converts it (pip "
            "install meshio netCDF4): meshio convert %s mesh.msh -i %s -o gmsh22 --ascii",
            word, format->meshio_name);
    else
        advice =
            text_format("Gmsh converts it, %s the boundaries' names: gmsh %s -save -format msh41 -o mesh.msh",
                        format->conversion == BY_GMSH ? "but without" : "with", word);
    return FAIL(DSEM_BAD_INPUT, "%s is %s mesh, and dsem reads only Gmsh and HOPR files. %s", path,
                format->name, advice);
}

DsemStatus foreign_mesh_refuse(const char *path, const char *start, size_t length) {
    for (int i = 0; i < COUNT_OF(formats); i++)
        if (shows_in(&formats[i], start, length))
            return refuse(&formats[i], path);
    for (int i = 0; i < COUNT_OF(formats); i++)
        if (ends_as(&formats[i], path))
            return refuse(&formats[i], path);
    return DSEM_OK;
}
