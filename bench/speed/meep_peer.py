"""Meep's side of `seamwave-bench speed`. Prints one JSON object."""

import argparse
import json
import time
import tomllib
import warnings
from typing import Any

import meep as mp  # type: ignore[import]

Result = dict[str, Any]


def describe() -> Result:
    return {"version": mp.__version__, "mpi": bool(mp.with_mpi()),
            "double": not mp.is_single_precision()}


def seconds_for_steps(simulation: Any, steps: int) -> float:
    """The slowest rank's time, so that all ranks choose alike from it."""
    mp.all_wait()
    start = time.perf_counter()
    for _ in range(steps):
        simulation.fields.step()
    return float(mp.max_to_all(time.perf_counter() - start))


def fill_grid(simulation: Any) -> None:
    """Drives every cell for two steps, and then takes the source away."""
    current = mp.CustomSource(lambda _: 1.0)
    simulation.change_sources(
        [mp.Source(current, mp.Ez, mp.Vector3(), size=simulation.cell_size)])
    seconds_for_steps(simulation, 2)
    simulation.change_sources([])
    if simulation.get_field_point(mp.Ez, mp.Vector3(0.7, 0.7)) == 0:
        raise RuntimeError("the fields are still zero")


def cylinder(side: int, seconds: float, repeats: int, turns: bool) -> Result:
    """The same box as cylinder_problem in cases.cpp."""
    start = time.perf_counter()
    simulation = mp.Simulation(
        cell_size=mp.Vector3(2, 2), resolution=side / 2, eps_averaging=True,
        geometry=[mp.Cylinder(0.6, material=mp.Medium(epsilon=2.25))])
    simulation.init_sim()
    simulation.fields.require_component(mp.Ez)
    setup = time.perf_counter() - start
    seconds_for_steps(simulation, 1)
    with open("/proc/self/status") as status:
        peak = next(int(line.split()[1]) for line in status
                    if line.startswith("VmHWM:"))
    fill_grid(simulation)
    seconds_for_steps(simulation, 1)
    steps = max(4, round(2 * seconds / seconds_for_steps(simulation, 2)))
    timed = []
    for _ in range(repeats):
        timed.append({"seconds": seconds_for_steps(simulation, steps) / steps})
        if turns:
            print("your turn", flush=True)
            input()
    return {"case": [{"cells": side * side, "peak_bytes": 1024 * peak}],
            "setup": [{"seconds": setup}], "step": timed}


def ring(path: str, resolution: int) -> Result:
    """Runs a scene of circles, one pulse and one monitor of resonances."""
    with open(path, "rb") as file:
        scene = tomllib.load(file)
    domain = scene["domain"]
    (source,), (monitor,) = scene["source"], scene["monitor"]
    component = {"Ez": mp.Ez, "Hz": mp.Hz}[domain["polarization"]]
    # Like Seamwave's, the pulse peaks after six standard deviations.
    pulse = mp.GaussianSource(
        source["frequency"], width=1 / source["bandwidth"], cutoff=6)
    simulation = mp.Simulation(
        cell_size=mp.Vector3(*domain["size"]), resolution=resolution,
        boundary_layers=[mp.PML(domain["pml"])], eps_averaging=True,
        geometry=[mp.Cylinder(shape["radius"],
                              center=mp.Vector3(*shape["center"]),
                              material=mp.Medium(index=shape["index"]))
                  for shape in scene["shape"]],
        sources=[mp.Source(pulse, component, mp.Vector3(*source["position"]))])
    low, high = monitor["band"]
    # The band reaches into the tails of the pulse on purpose.
    warnings.filterwarnings("ignore", "Harminv frequency")
    fit = mp.Harminv(component, mp.Vector3(*monitor["position"]),
                     (low + high) / 2, high - low)
    simulation.run(mp.after_sources(fit), until=scene["run"]["time"])
    modes = [{"frequency": mode.freq, "q": mode.Q} for mode in fit.modes]
    return {"monitors": {monitor["name"]: {"modes": modes}}}


def grating(path: str, resolution: int) -> Result:
    """Runs a scene of rectangles, periodic in y, under a pulse along x."""
    with open(path, "rb") as file:
        scene = tomllib.load(file)
    domain = scene["domain"]
    (source,), (monitor,) = scene["source"], scene["monitor"]
    length, period = domain["size"]
    across = mp.Vector3(0, period)
    # A sheet of current just inside the layer stands for a plane wave.
    sheet = (source["from"][0] if source["kind"] == "line"
             else domain["pml"] + 0.2 - length / 2)

    def fluxes(shapes: list[Result], until: float) -> list[float]:
        pulse = mp.GaussianSource(
            source["frequency"], width=1 / source["bandwidth"], cutoff=6)
        component = {"Ez": mp.Ez, "Hz": mp.Hz}[domain["polarization"]]
        simulation = mp.Simulation(
            cell_size=mp.Vector3(length, period), resolution=resolution,
            boundary_layers=[mp.PML(domain["pml"], direction=mp.X)],
            # Images along x would put the substrate on both sides.
            k_point=mp.Vector3(), ensure_periodicity=False,
            eps_averaging=True,
            geometry=[mp.Block(mp.Vector3(*shape["size"], mp.inf),
                               center=mp.Vector3(*shape["center"]),
                               material=mp.Medium(epsilon=shape["epsilon"]))
                      for shape in shapes],
            sources=[mp.Source(pulse, component, mp.Vector3(sheet),
                               size=across)])
        line = mp.FluxRegion(mp.Vector3(monitor["from"][0]), size=across)
        flux = simulation.add_flux(monitor["frequencies"], line)
        simulation.run(until=until)
        return list(mp.get_fluxes(flux))

    # The empty cell cancels the errors of the source and of the monitor. Its
    # time is not counted.
    incident = fluxes([], 12 / source["bandwidth"] + 2 * length)
    start = time.perf_counter()
    passed = fluxes(scene["shape"], scene["run"]["time"])
    return {"seconds": time.perf_counter() - start,
            "transmittance": [a / b for a, b in zip(passed, incident)]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True)
    commands.add_parser("describe").set_defaults(job=describe)
    command = commands.add_parser("cylinder")
    command.set_defaults(job=cylinder)
    command.add_argument("side", type=int)
    command.add_argument("seconds", type=float)
    command.add_argument("repeats", type=int)
    command.add_argument("--turns", action="store_true")
    for job in (ring, grating):
        command = commands.add_parser(job.__name__)
        command.set_defaults(job=job)
        command.add_argument("path")
        command.add_argument("resolution", type=int)
    arguments = vars(parser.parse_args())
    mp.verbosity(0)
    result = arguments.pop("job")(**arguments)
    if mp.am_master():
        print(json.dumps(result), flush=True)


if __name__ == "__main__":
    main()
