"""Made-up flows in the file layouts of published data, for tests that must run without ../shared."""

import h5py
import numpy as np
from driver import shared_file

RE_TAU = 3000.0
KAPPA = 0.384


def write_rows(path, heading, columns, separator="   ", end=""):
    rows = np.column_stack(np.broadcast_arrays(*columns))
    lines = [heading] * bool(heading) + [separator.join(f"{x:+.8e}" for x in row) + end for row in rows]
    path.write_text("\n".join(lines) + "\n")


def channel(re_tau=RE_TAU):
    """In wall units, from an eddy viscosity that gives phi = 0.41/KAPPA in the log layer."""
    y = 1 - np.cos(np.linspace(0, np.pi / 2, 400))
    y_plus = re_tau * y
    slope = (1 - y) / (1 + KAPPA * y_plus * (1 - y) * (1 - np.exp(-y_plus / 17)) ** 2)
    u = np.append(0, np.cumsum(np.diff(y_plus) * (slope[1:] + slope[:-1]) / 2))
    uv = slope - (1 - y)
    uu = (2.8 * 2 * 15 * y_plus / (15**2 + y_plus**2)) ** 2 - uv
    return y, y_plus, u, slope, (uu, -uv, -2 * uv, uv)


def write_channels(folder):
    y, y_plus, u, slope, stresses = channel()
    title = f"# Made up, in the layout of Moser, Kim & Mansour\n# Re_tau = {RE_TAU}\n#\n#  y  y+  "
    means = [y, y_plus, u, RE_TAU * slope, 0]
    write_rows(folder / "channel.means", title + "Umean  dUmean/dy  Wmean\n#", means)
    stress_names = "R_uu  R_vv  R_ww  R_uv  R_uw  R_vw\n#"
    write_rows(folder / "channel.reystress", title + stress_names, [y, y_plus, *stresses, 0, 0])

    title = f"% Made up, in the layout of Lee & Moser\n% Re_tau  Re_tau = {RE_TAU}\n%  y/delta  y^+  "
    write_rows(folder / "channel_mean.dat", title + "U  dU/dy  W\n%-----", [y, y_plus, u, slope, 0])
    write_rows(folder / "channel_fluc.dat", title + "u'u'  v'v'  w'w'  u'v'\n%-----", [y, y_plus, *stresses])

    title = f"# Made up, as an export of Lee & Moser\n# Re_tau={RE_TAU} nu=1e-05\n# y/delta y+ "
    write_rows(folder / "channel.txt", title + "U+ dU+/dy+ uu+ vv+ ww+ uv+", [y, y_plus, u, slope, *stresses])


def write_quoted(path, columns):
    write_rows(path, "".join(f'"{name}", ' for name in columns).strip(), columns.values(), ", ", ",")


def write_supersonic_channel(folder):
    """In the layout of Trettel and Larsson. The walls are cold, and the Prandtl number is 0.7."""
    folder.mkdir()
    re_tau, u_tau, wall_density, friction_temperature = 500, 0.05, 1.4, -0.04
    y, y_plus, u, _, stresses = channel(re_tau)
    temperature = 1 + 0.4 * np.tanh(-0.7 * friction_temperature * y_plus / 0.4)
    rho = wall_density / temperature
    profiles = {"y": y, "y+": y_plus, "Y+ch": y_plus, "<u>": u_tau * u, "<u>_f": u_tau * u, "u+": u}
    profiles |= {"U+vd": 0.9 * u, "<rho>": rho, "<T>_f": temperature}
    for (a, b), stress in zip(("uu", "vv", "ww", "uv"), stresses, strict=True):
        profiles[f"<{a}''{b}''>_f"] = u_tau**2 * stress * wall_density / rho
    profiles |= {"<rho*u''v''>/tau_w": stresses[3], "<P'P'>": 1e-5, "<T''T''>_f": 1e-4}
    write_quoted(folder / "profiles.csv", profiles)

    # The first case is another one, which the reader must pass over.
    cases = {"Originator's identifier": [1, 2], "Ma_bulk": [0.5, 1.7], "Re_bulk": 4500, "T_w": 1}
    cases |= {"rho_w": [1.1, wall_density], "mu_w": 1 / 4500, "tau_w": wall_density * u_tau**2}
    cases |= {"u_e": u_tau * u[-1], "T_e": temperature[-1], "rho_e": rho[-1], "u_tau": u_tau}
    cases |= {"T_tau": [-0.01, friction_temperature], "Re_tau": [300, re_tau]}
    write_quoted(folder / "globals.csv", cases)


def write_decaying_flows(folder):
    time = np.linspace(0, 20, 201)
    energy, rate = 0.06 * (1 - np.tanh((time - 8) / 4)), 0.015 / np.cosh((time - 8) / 4) ** 2
    heading = "# Time  -  Energy  -  Dissipation rate (-dE/dt) - Enstrophy"
    write_rows(folder / "taylor_green", heading, [time, energy, rate, 800 * rate])

    # The reader knows Comte-Bellot and Corrsin's table by its row at k = 0.5.
    k = np.array([0.1, 0.2, 0.3, 0.4, 0.5, 1, 15, 20])
    shape = np.where(k < 0.5, k / 0.5, 0.5 / k)
    write_rows(folder / "grid_turbulence", "", [k, 457 * shape, 168 * shape, 81.5 * shape])


def write_cavity(path):
    at = np.linspace(0, 1, 9)
    u = [-size * np.sin(np.pi * at) for size in (0.1, 0.2, 0.3, 0.4, 0.5)]
    write_rows(path, "# Made up, in the layout of Ghia et al.", [at, *u, at, *(-each for each in u)], "\t")


def step_friction(x):
    return 0.003 * np.tanh((x - 6) / 3)


def step_profile(y):
    """u, v, uu, vv and -uv."""
    layer = np.exp(-((y - 0.8) ** 2))
    return np.tanh(y), -0.02 * layer, 0.03 * layer, 0.01 * layer, 0.008 * layer


def write_steps(folder):
    """One flow twice: as Le and Moin's HDF5 file, and as Jovic and Driver's tables in mm and m/s."""
    folder.mkdir()
    with h5py.File(folder / "dns.hdf5", "w") as file:
        file["pos"] = x = np.array([-3.0, 4, 6, 10, 15])
        file["reTheta"], file["cf"] = 0 * x + 700, step_friction(x)
        y = np.linspace(0, 4, 81)
        u, v, uu, vv, minus_uv = step_profile(y)
        for name, values in {"y": y, "U": u, "V": v, "uu": uu, "vv": vv, "ww": -vv, "uv": minus_uv}.items():
            file[f"10/{name}"] = values

    x, y = np.arange(1.0, 21), np.linspace(0.1, 3, 12)
    units = 7.72 ** np.array([1, 1, 2, 2, 2])
    tables = {
        "C_f measurements\nx/h Cf": [x, step_friction(x)],
        "Pressure coefficient along the Bottom Wall\n#pt x/h Cp": [range(1, 21), x, x / 100],
        "Measurements at x/h= 10.0\ny U V uu vv -uv": [9.8 * y, *(units[:, None] * step_profile(y))],
    }
    with (folder / "measured.txt").open("w") as file:
        print("Made up, in the layout of Jovic and Driver", file=file)
        for number, (heading, columns) in enumerate(tables.items(), 1):
            np.savetxt(file, np.column_stack(columns), header=f"Table {number}: {heading}", comments="")


def reference_path(scratch, name):
    """`made/NAME` is one of the files above. Any other name lies in ../shared/reference."""
    if not name.startswith("made/"):
        return shared_file(f"reference/{name}")
    folder = scratch / "made"
    if not folder.exists():
        folder.mkdir()
        write_channels(folder)
        write_supersonic_channel(folder / "supersonic_channel")
        write_decaying_flows(folder)
        write_cavity(folder / "cavity")
        write_steps(folder / "step")
    return scratch / name
