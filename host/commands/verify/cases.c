#include "host/commands/verify/cases.h"

#include "host/base/memory.h"
#include "host/run/all_keys.h"

/* Four steps, so that a step with the filter and one without are each run, recorded and replayed. */
#define COMMON                                                                                               \
    "[gas]\nreynolds = 500\nmach = 0.4\n[time]\nsteps = 4\ncfl = 0.5\n[filter]\ntype = none\nevery = 2\n"
#define WAVES                                                                                                \
    "[initial]\nu = 1 + 0.2*sin(pi*x)*cos(pi*z)\nv = 0.1*sin(pi*y)*cos(pi*x)\nw = 0.1*sin(pi*(x + y + z))\n" \
    "rho = 1 + 0.05*cos(pi*(x - y + z))\n"

static const char box[] = COMMON WAVES "[mesh]\nupper = 2 2 2\nperiodic = x y z\n";

static const char channel[] = COMMON "[mesh]\nupper = 4 2 2\nperiodic = x z\nstretch_y = tanh 2\n"
                                     "[boundary.default]\ntype = isothermal_wall\ntemperature = 1\n"
                                     "[initial]\ntype = channel\n[forcing]\ntype = mass_flux\n";

static const char duct[] = COMMON WAVES "[mesh]\nupper = 2 2 2\n"
                                        "[boundary.xmin]\ntype = inflow\nu = 1 + 0.1*sin(5*t + y)\n"
                                        "[boundary.xmax]\ntype = outflow\np = 1/(1.4*0.4^2)\n"
                                        "[boundary.ymin]\ntype = adiabatic_wall\n"
                                        "[boundary.ymax]\ntype = farfield\nu = 1\n"
                                        "[boundary.zmin]\ntype = slip_wall\n"
                                        "[boundary.zmax]\ntype = symmetry\n"
                                        "[source]\nenergy = 0.1*cos(x + t)\n"
                                        "[sponge.exit]\nrate = x^2\nu = 1\n";

#define CURVED "mesh.map_x=x + 0.08*sin(pi*y)*sin(pi*z)", "mesh.map_y=y + 0.08*sin(pi*x)*sin(pi*z)"

const VerifyCase verify_cases[] = {
    {"periodic box, order 7", box, {"scheme.order=7"}, 0},
    {"channel, cuFFT filter, order 6",
     channel,
     {"scheme.order=6", "filter.type=modal", "filter.engine=fft"},
     0},
    {"channel, cuFFT filter, order 3",
     channel,
     {"scheme.order=3", "filter.type=modal", "filter.engine=fft"},
     0},
    {"channel, matrix filter, order 4",
     channel,
     {"scheme.order=4", "filter.type=modal", "filter.engine=matrix", "filter.blend=1 - d/2"},
     0},
    {"curved elements, Sutherland, order 5", box, {"scheme.order=5", CURVED, "gas.viscosity=sutherland"}, 0},
    {"sheared elements, Euler, HLLC, order 8",
     box,
     {"scheme.order=8", "mesh.map_x=x + 0.3*y", "gas.reynolds=inf", "scheme.riemann=hllc"},
     0},
    {"open boundaries, source, sponge, order 3", duct, {"scheme.order=3", CURVED}, 0},
    {"Smagorinsky with damping, order 3",
     channel,
     {"scheme.order=3", "les.model=smagorinsky", "les.damping=van_driest"},
     0},
    {"dynamic model, curved, order 4", box, {"scheme.order=4", CURVED, "les.model=dynamic"}, 0},
    {"WALE, Legendre points, order 2",
     channel,
     {"scheme.order=2", "les.model=wale", "scheme.flux_points=legendre"},
     0},
    {"shock capturing and limiter, order 3",
     box,
     {"scheme.order=3", CURVED, "shock.type=entropy_viscosity", "initial.p=if(x + y/2 < 1.3, 100, 1)"},
     0},
    {"subcell blending, curved, order 3",
     box,
     {"scheme.order=3", CURVED, "shock.type=subcells", "initial.p=if(x + y/2 < 1.3, 100, 1)"},
     0},
    {"cuBLAS change of order, 2 to 4", channel, {"scheme.order=4"}, 2},
    {"scratch in global memory, order 11", box, {"scheme.order=11", "time.steps=1"}, 0},
    {"single precision, cuFFT, cuBLAS, order 3",
     channel,
     {"scheme.order=3", "scheme.precision=single", "filter.type=modal", "filter.engine=fft"},
     4},
};
const int verify_case_count = COUNT_OF(verify_cases);

DsemStatus verify_case_parse(const VerifyCase *test, int ranks, Case **settings) {
    SCOPED char *elements = text_format("mesh.elements=%d 2 2", ranks + 1);
    const char *overrides[VERIFY_OVERRIDES + 1] = {elements};
    int count = 1;
    for (int i = 0; i < VERIFY_OVERRIDES && test->overrides[i]; i++)
        overrides[count++] = test->overrides[i];
    return case_parse(all_key_tables(), test->name, test->text, count, overrides, settings);
}
