#include <time.h>

#include "host/base/memory.h"
#include "host/commands/bench/report.h"
#include "host/commands/cli/commands.h"
#include "host/commands/cli/common_options.h"
#include "host/commands/cli/result.h"
#include "host/device/setup.h"

static const Option options[] = {
    {.name = "order", .value = "P,...", .help = "Orders to time (7)"},
    {.name = "elements", .value = "N,...", .help = "Sizes, as N of N^3 elements (8)"},
    {.name = "precision", .value = "double,single", .help = "Precisions (double)"},
    {.name = "mesh",
     .value = "box,affine,curved",
     .help = "Element shapes: axis-aligned, sheared or curved (box)"},
    {.name = "scaling",
     .value = "strong|weak",
     .help = "Also runs on 1, 2, 4, ... of the ranks; weak gives each rank N^3 elements"},
    {.name = "seconds", .value = "S", .help = "Time to spend on the steps of each row (2)"},
    OPTION_SET,
    OPTION_BACKEND,
    OPTION_TRANSPORT,
    OPTION_JSON,
};

typedef enum { SCALING_STRONG, SCALING_WEAK, SCALING_NONE } Scaling;
static const char *const scalings[] = {"strong", "weak", NULL};

enum { LIST_CAPACITY = 32, MOST_ELEMENTS = 2048 };

typedef struct {
    int count;
    int values[LIST_CAPACITY];
} List;

typedef struct {
    BenchSetup setup;
    List orders, sizes, precisions, meshes, backends;
    int scaling;
    cJSON *runs; /* NULL when printing text */
} Plan;

/* Each word of a list is read as the option's one value would be. */
static DsemStatus read_list(const Arguments *arguments, const char *name, const char *fallback,
                            const char *const *choices, int maximum, List *list) {
    SCOPED char *words = text_format("%s", argument_text(arguments, name, fallback));
    const Command command = {
        .name = arguments->command->name, .options = &(Option){.name = name}, .option_count = 1};
    char *rest = NULL;
    for (const char *word = strtok_r(words, ", ", &rest); word; word = strtok_r(NULL, ", ", &rest)) {
        if (list->count == LIST_CAPACITY)
            return FAIL(DSEM_BAD_INPUT, "--%s takes at most %d values. Give fewer.", name, LIST_CAPACITY);
        const Arguments single = {.command = &command, .given = &(OptionValues){1, &word}};
        int *value = &list->values[list->count++];
        TRY(choices ? argument_choice(&single, name, choices, value)
                    : argument_integer(&single, name, 1, maximum, value));
    }
    return list->count
               ? DSEM_OK
               : FAIL(DSEM_BAD_INPUT, "--%s is empty. Give a value, as in --%s %s.", name, name, fallback);
}

/* Left to itself, the benchmark times the GPU beside the CPU wherever there is one. */
static DsemStatus choose_backends(BackendRequest request, List *backends) {
    Device device;
    const DsemStatus status = device_open(request, PRECISION_DOUBLE, MPI_COMM_WORLD, &device);
    const bool is_gpu = device.table != cpu_backend();
    device_close(&device);
    *backends = (List){is_gpu && request.kind == BACKEND_AUTO ? 2 : 1,
                       {is_gpu ? BACKEND_CUDA : BACKEND_CPU, BACKEND_CPU}};
    return status;
}

static DsemStatus read_plan(const Arguments *arguments, Plan *plan) {
    const OptionValues overrides = argument_values(arguments, "set");
    plan->setup =
        (BenchSetup){.seconds = 2, .override_count = overrides.count, .overrides = overrides.values};
    plan->scaling = SCALING_NONE;
    TRY(read_list(arguments, "order", "7", NULL, MAX_ORDER, &plan->orders));
    TRY(read_list(arguments, "elements", "8", NULL, MOST_ELEMENTS, &plan->sizes));
    TRY(read_list(arguments, "precision", "double", bench_precision_names, 0, &plan->precisions));
    TRY(read_list(arguments, "mesh", "box", bench_mesh_names, 0, &plan->meshes));
    TRY(argument_choice(arguments, "scaling", scalings, &plan->scaling));
    TRY(argument_real(arguments, "seconds", 0, 3600, &plan->setup.seconds));
    TRY(argument_backend(arguments, &plan->setup.backend));
    return choose_backends(plan->setup.backend, &plan->backends);
}

/* The ranks that sit a row out sleep, so that they take neither cores nor power from the rest. */
static DsemStatus measure_on(int ranks, const BenchSetup *setup, BenchResult *result) {
    MPI_Comm subset = MPI_COMM_NULL;
    MPI_Comm_split(MPI_COMM_WORLD, comm_rank(MPI_COMM_WORLD) < ranks ? 0 : MPI_UNDEFINED, 0, &subset);
    DsemStatus status = DSEM_OK;
    if (subset != MPI_COMM_NULL) {
        status = bench_measure(setup, subset, result);
        MPI_Comm_free(&subset);
    }
    MPI_Request barrier = MPI_REQUEST_NULL;
    MPI_Ibarrier(MPI_COMM_WORLD, &barrier);
    for (int done = 0; !done; MPI_Test(&barrier, &done, MPI_STATUS_IGNORE))
        (void)nanosleep(&(struct timespec){.tv_nsec = 10000000}, NULL);
    return failure_agree(MPI_COMM_WORLD, status);
}

static DsemStatus measure_rank_counts(const Plan *plan, BenchSetup setup, int size) {
    const int all = comm_size(MPI_COMM_WORLD);
    double alone = NAN;
    for (int ranks = plan->scaling == SCALING_NONE ? all : 1;; ranks = 2 * ranks < all ? 2 * ranks : all) {
        int factors[3] = {0};
        MPI_Dims_create(plan->scaling == SCALING_WEAK ? ranks : 1, 3, factors);
        for (int axis = 0; axis < 3; axis++)
            setup.elements[axis] = size * factors[axis];
        BenchResult result = {0};
        TRY(measure_on(ranks, &setup, &result));
        if (ranks == 1 && plan->scaling != SCALING_NONE)
            alone = result.step;
        if (comm_rank(MPI_COMM_WORLD) == 0 && plan->runs)
            cJSON_AddItemToArray(plan->runs, bench_json(&result, alone / result.step));
        else if (comm_rank(MPI_COMM_WORLD) == 0)
            bench_print_row(&result, alone / result.step);
        if (ranks == all)
            return DSEM_OK;
    }
}

static int next_value(const List *list, int *row) {
    const int value = list->values[*row % list->count];
    *row /= list->count;
    return value;
}

static DsemStatus measure_all(const Plan *plan) {
    const int rows = plan->backends.count * plan->orders.count * plan->sizes.count * plan->precisions.count *
                     plan->meshes.count;
    for (int row = 0; row < rows; row++) {
        BenchSetup setup = plan->setup;
        int rest = row;
        setup.backend.kind = next_value(&plan->backends, &rest);
        if (setup.backend.kind == BACKEND_CPU)
            setup.backend.transport = TRANSPORT_AUTO;
        setup.order = next_value(&plan->orders, &rest);
        const int size = next_value(&plan->sizes, &rest);
        setup.precision = next_value(&plan->precisions, &rest);
        setup.mesh = next_value(&plan->meshes, &rest);
        TRY(measure_rank_counts(plan, setup, size));
    }
    return DSEM_OK;
}

/* The first row's members also stand at the top, where a script that asks for one row looks. */
static cJSON *json_of(cJSON *runs, Scaling scaling) {
    cJSON *whole = runs->child ? cJSON_Duplicate(runs->child, true) : cJSON_CreateObject();
    json_set_text(whole, "version", DSEM_VERSION);
    json_set_text(whole, "scaling", scaling == SCALING_NONE ? "none" : scalings[scaling]);
    cJSON_AddItemReferenceToObject(whole, "runs", runs);
    return whole;
}

static DsemStatus execute(const Arguments *arguments) {
    Plan plan = {0};
    TRY(read_plan(arguments, &plan));
    if (argument_given(arguments, "json"))
        plan.runs = cJSON_CreateArray();
    else
        bench_print_heading();
    DsemStatus status = measure_all(&plan);
    if (status == DSEM_OK && plan.runs)
        status = result_print_json(json_of(plan.runs, plan.scaling));
    else if (status == DSEM_OK)
        bench_print_legend();
    cJSON_Delete(plan.runs);
    return status;
}

const Command command_bench = {
    .name = "bench",
    .summary = "Measures throughput on the Taylor-Green vortex",
    .details =
        "Every combination of the lists is timed. On a GPU machine the GPU and the CPU stand side by side.\n"
        "For plots, save the output of --json in a file and give that to `dsem report`.",
    .options = options,
    .option_count = COUNT_OF(options),
    .execute = execute};
