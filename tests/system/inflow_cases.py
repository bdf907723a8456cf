"""A thin slab behind an inlet, whose station at x = 0 shows what the inflow imposes."""

SLAB = """
[mesh]
elements = 1 4 2
upper = 0.25 2 2
periodic = z
[gas]
reynolds = inf
mach = 2
[scheme]
order = 3
[boundary.xmin]
type = supersonic_inflow
[boundary.default]
type = supersonic_outflow
[initial]
type = inflow
[time]
steps = 3
[statistics]
stations = 0
walls = no
every = 1
[output]
fields_at_end = no
history_every = 1000
"""

# Each stress is this times 1 + y.
STRESSES = {"uu": 0.004, "vv": 0.002, "ww": 0.003, "uv": -0.0015}


def inlet(**keys: object) -> list[str]:
    return [f"boundary.xmin.{key}={value}" for key, value in keys.items()]


SHEAR = inlet(u="1 + 0.2*y", length=0.6, **{name: f"{size}*(1 + y)" for name, size in STRESSES.items()})
