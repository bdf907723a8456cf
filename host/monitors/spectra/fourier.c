#include "host/monitors/spectra/fourier.h"

#include "host/base/all_to_all.h"
#include "host/base/memory.h"
#include "host/monitors/spectra/fft.h"

GlobalIndex grid_index(const int size[3], const int point[3]) {
    return point[0] + size[0] * (point[1] + (GlobalIndex)size[1] * point[2]);
}

void grid_point(const int size[3], GlobalIndex index, int point[3]) {
    for (int axis = 0; axis < 3; axis++) {
        point[axis] = (int)(index % size[axis]);
        index /= size[axis];
    }
}

typedef struct {
    GlobalIndex step; /* of the index, along a line */
    GlobalIndex count;
    int length, ranks;
} Lines;

static GlobalIndex line_of(const Lines *lines, GlobalIndex index) {
    return index % lines->step + index / (lines->step * lines->length) * lines->step;
}

/* Gives up the grid's values for this rank's lines, [own][length]. Free them. */
static double complex *gather_lines(Grid *grid, const Lines *lines, GlobalIndex first, GlobalIndex own) {
    AllToAll outgoing = all_to_all_create(grid->comm, sizeof(GridValue));
    for (size_t i = 0; i < grid->count; i++) {
        const int owner = share_owner(lines->count, lines->ranks, line_of(lines, grid->values[i].index));
        *(GridValue *)all_to_all_add(&outgoing, owner) = grid->values[i];
    }
    free(grid->values);
    SCOPED_RECORDS received = all_to_all_exchange(&outgoing);
    double complex *data = NEW(double complex, own * lines->length);
    for (size_t i = 0; i < received.count; i++) {
        const GridValue *given = records_at(&received, i);
        data[(line_of(lines, given->index) - first) * lines->length +
             given->index / lines->step % lines->length] = given->value;
    }
    return data;
}

void grid_transform(Grid *grid, int axis, bool is_real) {
    const int *size = grid->size;
    const Lines lines = {.step = (GlobalIndex[]){1, size[0], (GlobalIndex)size[0] * size[1]}[axis],
                         .count = (GlobalIndex)size[(axis + 1) % 3] * size[(axis + 2) % 3],
                         .length = size[axis],
                         .ranks = comm_size(grid->comm)};
    const GlobalIndex first = share_start(lines.count, lines.ranks, comm_rank(grid->comm));
    const GlobalIndex own = share_start(lines.count, lines.ranks, comm_rank(grid->comm) + 1) - first;
    SCOPED double complex *data = gather_lines(grid, &lines, first, own);

    const int kept = is_real ? lines.length / 2 + 1 : lines.length;
    grid->size[axis] = kept;
    grid->count = (size_t)own * kept;
    grid->values = NEW(GridValue, grid->count);
    SCOPED double complex *modes = NEW(double complex, lines.length);
    Fft *fft = fft_create(lines.length);
    for (GlobalIndex i = 0; i < own; i++) {
        const GlobalIndex line = first + i;
        fft_forward(fft, data + i * lines.length, modes);
        for (int mode = 0; mode < kept; mode++)
            grid->values[i * kept + mode] =
                (GridValue){line % lines.step + lines.step * (mode + kept * (line / lines.step)),
                            modes[mode] / lines.length};
    }
    fft_destroy(fft);
}

/* The products are real and even, so their inverse transform is the same as the forward one. */
void covariance_of_modes(int length, const double *products, double *covariance) {
    SCOPED double complex *modes = NEW(double complex, length);
    SCOPED double complex *shifts = NEW(double complex, length);
    for (int mode = 0; mode < length; mode++)
        modes[mode] = products[2 * mode <= length ? mode : length - mode];
    Fft *fft = fft_create(length);
    fft_forward(fft, modes, shifts);
    fft_destroy(fft);
    for (int shift = 0; shift <= length / 2; shift++)
        covariance[shift] = creal(shifts[shift]);
}
