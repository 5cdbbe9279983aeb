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


def cylinder(side: int, seconds: float, repeats: int) -> Result:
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
    return {"case": [{"cells": side * side, "peak_bytes": 1024 * peak}],
            "setup": [{"seconds": setup}],
            "step": [{"seconds": seconds_for_steps(simulation, steps) / steps}
                     for _ in range(repeats)]}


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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True)
    commands.add_parser("describe").set_defaults(job=describe)
    command = commands.add_parser("cylinder")
    command.set_defaults(job=cylinder)
    command.add_argument("side", type=int)
    command.add_argument("seconds", type=float)
    command.add_argument("repeats", type=int)
    command = commands.add_parser("ring")
    command.set_defaults(job=ring)
    command.add_argument("path")
    command.add_argument("resolution", type=int)
    arguments = vars(parser.parse_args())
    mp.verbosity(0)
    result = arguments.pop("job")(**arguments)
    if mp.am_master():
        print(json.dumps(result), flush=True)


if __name__ == "__main__":
    main()
