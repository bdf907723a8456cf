"""A filtered LES of decaying isotropic turbulence, long after it has forgotten its random start."""

import numpy as np
from closure_reference import evaluation, gauss
from driver import read_columns
from flows import primitives

DECAY = """
[mesh]
elements = 5 5 5
upper = 2*pi 2*pi 2*pi
periodic = x y z
[gas]
reynolds = 1000
mach = 0.3
[scheme]
order = 6
flux_points = chebyshev
[initial]
type = isotropic
spectrum = k^4 * exp(-2*(k/4)^2)
turbulent_mach = 0.4
seed = 1
[filter]
type = modal
interval = 0.025
[time]
end = 6
[statistics]
spectra_times = 3 4 5 6
[output]
history_every = 5
fields_at_end = no
"""
SETTLED = 3

# Each band reaches about four standard deviations to either side of the mean of the seeds 1 to 12. Round-off
# can do no more to a chaotic flow than another seed does, so they hold on any processor.
BANDS = {
    "energy_left": (0.092, 0.119),
    "decay_exponent": (1.32, 1.60),
    "filter_share_of_loss": (0.313, 0.346),
    "viscous_share_of_loss": (0.390, 0.421),
    "spectral_slope": (-1.22, -0.75),
    "tail_over_inertial": (0.048, 0.0565),
    "derivative_skewness": (-0.285, -0.19),
}


def derivative_skewness(run):
    """Of du/dx, dv/dy and dw/dz. It is zero in a random field, and negative in a cascade."""
    velocity = primitives(run)[1:4]
    points = gauss(velocity.shape[-1])
    slope = evaluation(points, np.linspace(-0.9, 0.9, 10), 1)
    slopes = np.array([np.tensordot(velocity[d], slope, (3 - d, 1)) for d in range(3)])
    return np.mean(slopes**3) / np.mean(slopes**2) ** 1.5


def statistics_of(run):
    history = run.history
    late = {name: values[history["time"] >= SETTLED] for name, values in history.items()}
    time, energy = late["time"], late["kinetic_energy"]
    loss = energy[0] - energy[-1]
    spectra = [read_columns(path) for path in run.folder.glob("spectrum-*.csv")]
    k, spectrum = spectra[0]["k"], sum(each["energy"] for each in spectra)
    inertial = (k >= 5) & (k <= 10)
    return {
        "energy_left": energy[-1] / history["kinetic_energy"][0],
        "decay_exponent": -np.polyfit(np.log(time), np.log(energy), 1)[0],
        "filter_share_of_loss": (late["filtered_energy"][-1] - late["filtered_energy"][0]) / loss,
        "viscous_share_of_loss": np.trapezoid(late["dissipation"], time) / loss,
        "spectral_slope": np.polyfit(np.log(k[inertial]), np.log(spectrum[inertial]), 1)[0],
        "tail_over_inertial": spectrum[k > 14].sum() / spectrum[inertial].sum(),
        "derivative_skewness": derivative_skewness(run),
    }


def test_decaying_turbulence_has_its_statistics(dsem):
    found = statistics_of(dsem.run(DECAY))
    assert {name: found[name] for name, (low, high) in BANDS.items() if not low < found[name] < high} == {}
