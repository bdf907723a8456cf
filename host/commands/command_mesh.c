#include <inttypes.h>

#include "host/base/log.h"
#include "host/base/memory.h"
#include "host/base/points.h"
#include "host/case/load.h"
#include "host/commands/cli/commands.h"
#include "host/commands/cli/common_options.h"
#include "host/commands/cli/result.h"
#include "host/io/json.h"
#include "host/mesh/geometry/quality.h"
#include "host/mesh/load.h"
#include "host/mesh/mesh_file.h"

typedef struct {
    const char *key, *title;
    WorstElement worst;
} Measure;

enum { MEASURES = 4 };

typedef struct {
    const Mesh *mesh;
    double volume;
    const double *areas;
    Measure measures[MEASURES];
} Description;

static void print_text(const Description *description) {
    const Mesh *mesh = description->mesh;
    log_line("Elements    %" PRId64 " hexahedra of geometric order %d", mesh->global_count,
             mesh->geometry_order);
    if (mesh->left_handed_count)
        log_line("Mended      %" PRId64 " were left-handed", mesh->left_handed_count);
    log_line("Volume      %.12g", description->volume);
    log_line("Extent      " POINT_FORMAT " to " POINT_FORMAT, POINT_VALUES(mesh->lower),
             POINT_VALUES(mesh->upper));
    log_line("Boundaries  %d", mesh->boundary_count);
    for (int b = 0; b < mesh->boundary_count; b++) {
        const MeshBoundary *boundary = &mesh->boundaries[b];
        SCOPED char *title = text_format(boundary->number ? "%s (number %" PRId64 ")" : "%s", boundary->name,
                                         boundary->number);
        log_line("  %-30s %" PRId64 " faces, area %.8g", title, boundary->face_count, description->areas[b]);
    }
    if (mesh->naming_note && mesh->boundary_count)
        log_line("  %s", mesh->naming_note);
    log_line("Periodic    %d %s", mesh->period_count, mesh->period_count == 1 ? "pair" : "pairs");
    for (int p = 0; p < mesh->period_count; p++) {
        const MeshPeriod *period = &mesh->periods[p];
        SCOPED char *title = text_format("%s to %s", period->from, period->to);
        log_line("  %-30s %" PRId64 " faces, offset " POINT_FORMAT, title, period->face_count,
                 POINT_VALUES(period->offset));
    }
    log_line("Quality");
    for (const Measure *measure = description->measures; measure < description->measures + MEASURES;
         measure++)
        log_line("  %-30s %.4g, in element %" PRId64, measure->title, measure->worst.value,
                 measure->worst.tag);
}

static void set_point(cJSON *object, const char *name, const double point[3]) {
    cJSON *array = json_set(object, name, cJSON_CreateArray());
    for (int d = 0; d < 3; d++)
        cJSON_AddItemToArray(array, json_number(point[d]));
}

static cJSON *add_object(cJSON *array) {
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToArray(array, object);
    return object;
}

static cJSON *json_of(const Description *description) {
    const Mesh *mesh = description->mesh;
    cJSON *root = cJSON_CreateObject();
    json_set_integer(root, "elements", mesh->global_count);
    json_set_integer(root, "geometry_order", mesh->geometry_order);
    json_set_integer(root, "left_handed", mesh->left_handed_count);
    json_set_number(root, "volume", description->volume);
    set_point(root, "lower", mesh->lower);
    set_point(root, "upper", mesh->upper);
    cJSON *boundaries = json_set(root, "boundaries", cJSON_CreateArray());
    for (int b = 0; b < mesh->boundary_count; b++) {
        cJSON *boundary = add_object(boundaries);
        json_set_text(boundary, "name", mesh->boundaries[b].name);
        json_set_integer(boundary, "number", mesh->boundaries[b].number);
        json_set_integer(boundary, "faces", mesh->boundaries[b].face_count);
        json_set_number(boundary, "area", description->areas[b]);
    }
    cJSON *periods = json_set(root, "periodic", cJSON_CreateArray());
    for (int p = 0; p < mesh->period_count; p++) {
        cJSON *period = add_object(periods);
        json_set_text(period, "from", mesh->periods[p].from);
        json_set_text(period, "to", mesh->periods[p].to);
        json_set_integer(period, "faces", mesh->periods[p].face_count);
        set_point(period, "offset", mesh->periods[p].offset);
    }
    cJSON *quality = json_set(root, "quality", cJSON_CreateObject());
    for (const Measure *measure = description->measures; measure < description->measures + MEASURES;
         measure++) {
        SCOPED char *element_key = text_format("%s_element", measure->key);
        json_set_number(quality, measure->key, measure->worst.value);
        json_set_integer(quality, element_key, measure->worst.tag);
    }
    SCOPED char *fingerprint = text_format("%016" PRIx64, mesh->fingerprint);
    json_set_text(root, "fingerprint", fingerprint);
    return root;
}

static DsemStatus describe(const Case *settings, bool as_json) {
    Mesh mesh;
    TRY(mesh_load_to_inspect(settings, MPI_COMM_WORLD, &mesh));
    const MeshQuality quality = mesh_quality(&mesh);
    SCOPED double *areas = NEW(double, mesh.boundary_count);
    mesh_boundary_areas(&mesh, areas);
    const Description description = {
        &mesh,
        quality.volume,
        areas,
        {{"min_scaled_jacobian", "Least scaled Jacobian", quality.scaled_jacobian},
         {"min_jacobian_ratio", "Least Jacobian ratio", quality.jacobian_ratio},
         {"max_aspect_ratio", "Greatest aspect ratio", quality.aspect_ratio},
         {"min_edge", "Shortest edge", quality.shortest_edge}}};
    DsemStatus status = DSEM_OK;
    if (as_json)
        status = result_print_json(json_of(&description));
    else
        print_text(&description);
    mesh_destroy(&mesh);
    return status;
}

static DsemStatus execute(const Arguments *arguments) {
    const bool as_json = argument_given(arguments, "json");
    if (mesh_file_is_mesh(arguments->operand, MPI_COMM_WORLD)) {
        if (argument_given(arguments, "set"))
            return FAIL(DSEM_BAD_INPUT, "--set changes a case, but %s is a mesh. Name it in a case's [mesh].",
                        arguments->operand);
        SCOPED char *path = text_format("%s", arguments->operand);
        return describe(&(Case){.path = path, .mesh = mesh_settings_of_file(path)}, as_json);
    }
    Case *settings = NULL;
    TRY(argument_case(arguments, &settings));
    const DsemStatus status = describe(settings, as_json);
    case_destroy(settings);
    return status;
}

static const Option options[] = {OPTION_JSON, OPTION_SET};

const Command command_mesh = {.name = "mesh",
                              .operand = "FILE",
                              .summary = "Describes a mesh: size, boundaries, periodic pairs and quality",
                              .details = "FILE is a Gmsh or HOPR mesh, or a case file.",
                              .options = options,
                              .option_count = COUNT_OF(options),
                              .execute = execute};
