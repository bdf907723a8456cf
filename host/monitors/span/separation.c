#include "host/monitors/span/separation.h"

#include <math.h>

#include "host/monitors/span/span.h"
#include "host/scheme/lagrange.h"

/* A place on a piece is the number of its segment plus t. On a closed piece it may go round twice. */
typedef struct {
    const Basis *basis;
    const WallPiece *piece;
    const double *friction; /* of the piece */
} Walk;

static double place_of_point(const Walk *walk, int point) {
    const int segment = point / walk->basis->n;
    return segment + walk->basis->solution[point % walk->basis->n];
}

static double friction_at(const void *context, double place) {
    const Walk *walk = context;
    const int n = walk->basis->n;
    const double t = place - floor(place);
    double weights[MAX_N];
    double value = 0;
    lagrange_interpolation(n, walk->basis->solution, 1, &t, weights);
    matrix_multiply(1, n, 1, weights, walk->friction + (size_t)((int)place % walk->piece->count) * n, &value);
    return value;
}

/* Signs are compared at the solution points, so that the polynomials' ends add no zeros of their own. */
static void add_zeros(const WallLines *lines, int piece, const double *friction, double noise,
                      Records *zeros) {
    const WallPiece *own = &lines->pieces[piece];
    const Walk walk = {lines->basis, own, friction + (size_t)own->first * lines->basis->n};
    const int count = own->count * lines->basis->n;
    int last = 0;
    while (last < count && !(fabs(walk.friction[last]) > noise))
        last++;
    const int end = own->is_closed && last < count ? last + count + 1 : count;
    for (int point = last + 1; point < end; point++) {
        const double value = walk.friction[point % count];
        if (!(fabs(value) > noise))
            continue;
        if ((value > 0) != (walk.friction[last % count] > 0)) {
            const double place =
                sign_change(friction_at, &walk, place_of_point(&walk, last), place_of_point(&walk, point));
            const WallSegment *segment = &lines->segments[own->first + (int)place % own->count];
            *(ShearZero *)records_add(zeros) = (ShearZero){
                .piece = piece, .separates = value < 0, .place = wall_place(segment, place - floor(place))};
        }
        last = point;
    }
}

Records separation_find(const WallLines *lines, const double *friction, double noise) {
    Records zeros = RECORDS_OF(ShearZero);
    for (int piece = 0; piece < lines->piece_count; piece++)
        add_zeros(lines, piece, friction, noise, &zeros);
    return zeros;
}

const ShearZero *separation_nearest(const Records *zeros, const ShearZero *like) {
    const ShearZero *nearest = NULL;
    double least = INFINITY;
    for (size_t i = 0; i < zeros->count; i++) {
        const ShearZero *zero = records_at(zeros, i);
        const double distance =
            hypot(zero->place.at[0] - like->place.at[0], zero->place.at[1] - like->place.at[1]);
        if (zero->piece == like->piece && zero->separates == like->separates && distance < least) {
            least = distance;
            nearest = zero;
        }
    }
    return nearest;
}

/* The stretch from one zero to the next along a piece; NULL stands for the piece's end. */
static Backflow stretch_between(const WallLines *lines, const WallPiece *piece, const ShearZero *from,
                                const ShearZero *to, bool points_forward) {
    const WallSegment *segments = lines->segments + piece->first;
    const double start = from ? from->place.at[0] : wall_place(segments, 0).at[0];
    const double end = to ? to->place.at[0] : wall_place(segments + piece->count - 1, 1).at[0];
    const double rounding = 1e-9 * wall_place(segments + piece->count - 1, 1).s;
    if (fabs(end - start) < rounding)
        return (Backflow){0};
    const double advance = lines->span.sense * (end - start);
    return points_forward ? (Backflow){-advance, to, from} : (Backflow){advance, from, to};
}

static void keep_longer(Backflow *kept, Backflow other) {
    if (other.length > kept->length)
        *kept = other;
}

Backflow separation_longest(const WallLines *lines, const Records *zeros, int boundary) {
    const ShearZero *all = zeros->data;
    Backflow longest = {0};
    size_t first = 0; /* of the piece */
    for (size_t i = 0; i < zeros->count; i++) {
        const WallPiece *piece = &lines->pieces[all[i].piece];
        first = all[i].piece == all[first].piece ? first : i;
        if (boundary != ANY_BOUNDARY && lines->segments[piece->first].boundary != boundary)
            continue;
        if (i == first && !piece->is_closed)
            keep_longer(&longest, stretch_between(lines, piece, NULL, &all[i], all[i].separates));
        const ShearZero *next = piece->is_closed ? &all[first] : NULL;
        if (i + 1 < zeros->count && all[i + 1].piece == all[i].piece)
            next = &all[i + 1];
        keep_longer(&longest, stretch_between(lines, piece, &all[i], next, !all[i].separates));
    }
    return longest;
}
