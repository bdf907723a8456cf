"""Tiny cases that together write every kind of output, and every kind of data in a checkpoint.

The released program reads them, so they must not change with the present one.
"""

STOP, END = 9, 12

# The step and the flux points are named, because a later version may choose them differently.
COMMON = f"""
[case]
title = Released
[scheme]
order = 3
flux_points = chebyshev
[time]
steps = {END}
dt = 0.002
[output]
history_every = 1
checkpoint_every = {STOP}
fields_every = {STOP}
fields_precision = double
mean_fields = yes
"""

CHANNEL = """
[mesh]
elements = 2 4 1
upper = 4 2 2
periodic = x z
[boundary.default]
type = isothermal_wall
{wall}
[initial]
type = channel
noise = 0.05
[forcing]
type = mass_flux
"""

FILTERED_CHANNEL = f"""{CHANNEL.format(wall="")}
[gas]
reynolds = 500
mach = 0.4
[filter]
type = modal
interval = 0.0071
[statistics]
average = x z
every = 1
reference_re_tau = 40
reference_cf = 0.01
spectra_heights = 0.5
spectra_every = 1
filter_analysis = yes
[probe.line]
from = 1 0.2 1
to = 1 1.8 1
points = 3
"""

# Both memories are about as long as the run, so that it goes astray without them.
MODELLED_CHANNEL = f"""{CHANNEL.format(wall="wall_model = smooth")}
[boundary.ymin]
type = isothermal_wall
wall_model = smooth
wall_filter_time = 0.05
[gas]
reynolds = 40000
mach = 0.3
[les]
model = adaptive
adaptive_window = 0.001
adaptive_every = 2
[statistics]
average = x z
every = 2
"""

SEPARATED_FLOW = """
[mesh]
elements = 3 2 1
upper = 8 2 2
periodic = z
[gas]
reynolds = 50
mach = 0.5
[boundary.xmin]
type = inflow
u = y*(2 - y)/4
uu = 1e-3
ww = 1e-3
length = 0.5
[boundary.xmax]
type = outflow
[boundary.default]
type = adiabatic_wall
[initial]
u = y*(2 - y)*(x - 1.3)*(x - 6.2)/32
w = 0.1*y*(2 - y)*sin(pi*z)
[statistics]
average = z
every = 1
stations = 4
cross_section = yes
reference_reattachment = 6
"""

SHOCKED_BOX = """
[mesh]
elements = 2 2 2
upper = 2*pi 2*pi 2*pi
periodic = x y z
[gas]
reynolds = 200
mach = 1
[initial]
type = isotropic
spectrum = 0.05*(k <= 2)
dilatational_fraction = 0.5
[les]
model = smagorinsky
[shock]
type = entropy_viscosity
[statistics]
start = 0
every = 1
spectra_interval = 0.011
"""
ALL_FIELDS = """fields = density velocity pressure temperature mach vorticity q_criterion divergence \\
    eddy_viscosity shock_viscosity
"""

FLOWS = {
    "filtered_channel": FILTERED_CHANNEL + COMMON,
    "modelled_channel": MODELLED_CHANNEL + COMMON,
    "separated_flow": SEPARATED_FLOW + COMMON,
    "shocked_box": SHOCKED_BOX + COMMON + ALL_FIELDS,
}

# As most cases do, it leaves the flux points to the default.
SWEPT = FLOWS["filtered_channel"].replace("flux_points = chebyshev\n", "")
