"""Cases that are averaged along one axis."""

STEP = """
[mesh]
periodic = z
[block.inlet]
elements = 2 2 2
lower = -6 1 0
upper = 0 3 2
xmin = open
ymin = wall
ymax = open
stretch_z = widths 1 2
[block.above]
elements = 4 2 2
lower = 0 1 0
upper = 12 3 2
xmax = open
ymax = open
stretch_z = widths 1 2
[block.behind]
elements = 4 1 2
lower = 0 0 0
upper = 12 1 2
xmin = wall
xmax = open
ymin = wall
stretch_z = widths 1 2
[gas]
reynolds = 50
mach = 0.5
[scheme]
order = 3
[boundary.wall]
type = adiabatic_wall
[boundary.open]
type = farfield
u = 1
[initial]
u = (y > 1)*(y - 1)/2 + (y < 1)*y*(1 - y)*(x - 1.3)*(x - 6.2)/40
w = 0.1*y*sin(pi*z)
[statistics]
average = z
every = 1
stations = -3 4 6 10
cross_section = yes
"""

DUCT = """
[mesh]
elements = 2 2 2
lower = 0 -1 -1
upper = 3 1 1
periodic = x
[gas]
reynolds = 10
mach = 0.1
[scheme]
order = 5
[boundary.default]
type = isothermal_wall
temperature = 1
[initial]
u = (1 - y^2)*(1 - z^2)
v = 0.01*y*(1 - y^2)*(1 - z^2)
[statistics]
average = x
half_height = 2
stations = 0
station_lines = -1 -1 0 0
cross_section = yes
"""
