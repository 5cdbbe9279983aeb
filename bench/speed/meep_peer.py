"""Meep's side of `seamwave-bench speed`. Prints one JSON object."""

import argparse
import itertools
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


def give_turn() -> None:
    print("your turn", flush=True)
    input()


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
            give_turn()
    return {"case": [{"cells": side * side, "peak_bytes": 1024 * peak}],
            "setup": [{"seconds": setup}], "step": timed}


def shapes_of(scene: Result) -> list[Any]:
    """Circles and upright rectangles, with their repeats."""
    shapes = []
    for shape in scene["shape"]:
        medium = mp.Medium(epsilon=shape.get("epsilon")
                           or shape["index"] ** 2)
        counts = shape.get("repeat", [1, 1])
        first, second = (mp.Vector3(*step)
                         for step in shape.get("lattice", [[0, 0], [0, 0]]))
        for i, j in itertools.product(*map(range, counts)):
            center = (mp.Vector3(*shape.get("center", [0, 0]))
                      + first * i + second * j)
            shapes.append(
                mp.Cylinder(shape["radius"], center=center, material=medium)
                if shape["kind"] == "circle" else
                mp.Block(mp.Vector3(*shape["size"], mp.inf), center=center,
                         material=medium))
    return shapes


def component_of(scene: Result) -> int:
    polarization = scene["domain"].get("polarization", "Ez")
    return int({"Ez": mp.Ez, "Hz": mp.Hz}[polarization])


def simulation_of(scene: Result, shapes: list[Any]) -> Any:
    """The cell is open, or periodic in y. It has one pulse."""
    domain, (source,) = scene["domain"], scene["source"]
    length, height = domain["size"]
    is_periodic = domain.get("boundary") == ["pml", "periodic"]
    # Like Seamwave's, the pulse peaks after six standard deviations.
    pulse = mp.GaussianSource(
        source["frequency"], width=1 / source["bandwidth"], cutoff=6,
        is_integrated=source["kind"] == "plane" and not is_periodic)
    if source["kind"] == "point":
        place = {"center": mp.Vector3(*source["position"])}
    else:
        # A sheet of current just inside the layer stands for a plane wave.
        sheet = (source["from"][0] if source["kind"] == "line"
                 else domain["pml"] + 0.2 - length / 2)
        place = {"center": mp.Vector3(sheet), "size": mp.Vector3(0, height)}
    return mp.Simulation(
        cell_size=mp.Vector3(length, height), resolution=domain["resolution"],
        boundary_layers=[
            mp.PML(domain["pml"], direction=mp.X if is_periodic else mp.ALL)],
        # Images along x would put a substrate on both sides.
        k_point=mp.Vector3() if is_periodic else False,
        ensure_periodicity=False, eps_averaging=True, geometry=shapes,
        sources=[mp.Source(pulse, component_of(scene), **place)])


def passage_time(scene: Result) -> float:
    """By then the pulse has left an empty cell."""
    return float(12 / scene["source"][0]["bandwidth"]
                 + 2 * scene["domain"]["size"][0])


def at_a_point(scene: Result, monitor: Result, turns: bool) -> Result:
    simulation = simulation_of(scene, shapes_of(scene))
    until = scene["run"]["time"]
    steps = [mp.at_every(until / 8, lambda _: give_turn())] if turns else []
    if monitor["kind"] == "probe":
        simulation.run(*steps, until=until)
        return {"monitors": {}}
    low, high = monitor["band"]
    # The band may reach into the tails of the pulse on purpose.
    warnings.filterwarnings("ignore", "Harminv frequency")
    fit = mp.Harminv(component_of(scene), mp.Vector3(*monitor["position"]),
                     (low + high) / 2, high - low)
    simulation.run(mp.after_sources(fit), *steps, until=until)
    modes = [{"frequency": mode.freq, "q": mode.Q} for mode in fit.modes]
    return {"monitors": {monitor["name"]: {"modes": modes}}}


def transmittance(scene: Result, monitor: Result) -> Result:
    def fluxes(shapes: list[Any], until: float) -> list[float]:
        simulation = simulation_of(scene, shapes)
        line = mp.FluxRegion(mp.Vector3(monitor["from"][0]),
                             size=mp.Vector3(0, scene["domain"]["size"][1]))
        flux = simulation.add_flux(monitor["frequencies"], line)
        simulation.run(until=until)
        return list(mp.get_fluxes(flux))

    # The empty cell cancels the errors of the source and of the monitor.
    incident = fluxes([], passage_time(scene))
    start = time.perf_counter()
    passed = fluxes(shapes_of(scene), scene["run"]["time"])
    shares = [a / b for a, b in zip(passed, incident)]
    return {"seconds": time.perf_counter() - start,
            "monitors": {"flux": {"transmittance": shares}}}


def scattering_width(scene: Result, monitor: Result) -> Result:
    """The flux of the scattered field out of a square about the origin."""
    half = 1.0

    def prepared(shapes: list[Any]) -> tuple[Any, Any, Any]:
        simulation = simulation_of(scene, shapes)
        sides = [mp.FluxRegion(outward * sign * half, size=along * 2 * half,
                               weight=sign)
                 for outward, along in itertools.permutations(
                     [mp.Vector3(1, 0), mp.Vector3(0, 1)])
                 for sign in (1, -1)]
        return (simulation,
                simulation.add_flux(monitor["frequencies"], *sides),
                simulation.add_flux(monitor["frequencies"], sides[0]))

    empty, empty_box, beam = prepared([])
    empty.run(until=passage_time(scene))
    intensities = [flux / (2 * half) for flux in mp.get_fluxes(beam)]
    incident = empty.get_flux_data(empty_box)
    start = time.perf_counter()
    simulation, box, _ = prepared(shapes_of(scene))
    simulation.load_minus_flux_data(box, incident)
    simulation.run(until=scene["run"]["time"])
    widths = [a / b for a, b in zip(mp.get_fluxes(box), intensities)]
    return {"seconds": time.perf_counter() - start,
            "monitors": {monitor["name"]: {"width": widths}}}


def scene(path: str, resolution: int, turns: bool) -> Result:
    """Runs a scene file of Seamwave's that has one monitor."""
    with open(path, "rb") as file:
        keys = tomllib.load(file)
    keys["domain"]["resolution"] = resolution
    (monitor,) = keys["monitor"]
    if monitor["kind"] == "flux":
        return transmittance(keys, monitor)
    if monitor["kind"] == "scattering":
        return scattering_width(keys, monitor)
    return at_a_point(keys, monitor, turns)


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
    command = commands.add_parser("scene")
    command.set_defaults(job=scene)
    command.add_argument("path")
    command.add_argument("resolution", type=int)
    command.add_argument("--turns", action="store_true")
    arguments = vars(parser.parse_args())
    mp.verbosity(0)
    result = arguments.pop("job")(**arguments)
    if mp.am_master():
        print(json.dumps(result), flush=True)


if __name__ == "__main__":
    main()
