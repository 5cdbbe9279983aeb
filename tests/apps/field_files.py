"""Reads fields.h5 and its XDMF files as other programs do.

The argument is the seamwave program. The grid is not square and nothing on it
is symmetric, so swapped axes cannot pass. VTK's reader joins in where it is
installed; Debian has it in python3-paraview, which is too large to require.
"""
import importlib
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import h5py  # type: ignore
import numpy as np

NAME = 'a/../b <"é">'
SCENE = f"""
domain = {{size = [3, 2], center = [1, 0], resolution = 10, boundary = "pec"}}
shape = [{{kind = "circle", center = [1.7, 0.2], radius = 0.5, epsilon = 4}}]
monitor = [
    {{kind = "field", name = '{NAME}', times = [4, 3], frequencies = 1}},
    {{kind = "probe", position = [0.25, 0.45]}}]
run = {{time = 4}}
[[source]]
kind = "point"
position = [0.4, -0.3]
frequency = 1
bandwidth = 2
"""


def check_arrays(fields: Any, probe: dict[str, list[float]]) -> None:
    x, y = np.meshgrid(fields["x"], fields["y"])
    assert x.shape == (20, 30)
    assert np.allclose([x[14, 7], y[14, 7]], [0.25, 0.45])
    inside = np.hypot(x - 1.7, y - 0.2) < 0.5
    assert np.array_equal(fields["epsilon"], np.where(inside, 4, 1))
    monitor = fields["monitors/a_b"]
    assert monitor.attrs["name"] == NAME

    times, values = np.array(probe["times"]), np.array(probe["values"])
    tolerance = 1e-3 * abs(values).max()
    for frame in monitor["time_0"], monitor["time_1"], fields["final"]:
        probed = np.interp(frame.attrs["time"], times, values)
        assert abs(frame["Ez"][14, 7] - probed) < tolerance
    parts = monitor["frequency_0"]
    spectrum = parts["Ez_real"][14, 7] + 1j * parts["Ez_imag"][14, 7]
    transform = np.trapz(values * np.exp(2j * np.pi * times), times)
    assert abs(spectrum - transform) < 0.2 * abs(transform)


def check_links(fields: Any, xdmf: Path) -> None:
    links = [item for item in ElementTree.parse(xdmf).iter("DataItem")
             if item.get("Format") == "HDF"]
    assert len(links) > 10
    for item in links:
        dataset = fields[str(item.text).removeprefix("fields.h5:")]
        extents = item.attrib["Dimensions"].removeprefix("1 ").split()
        assert tuple(map(int, extents)) == dataset.shape
        assert int(item.attrib["Precision"]) == dataset.dtype.itemsize


def check_with_vtk(fields: Any, folder: Path) -> None:
    try:
        reader = importlib.import_module("vtkmodules.vtkIOXdmf2").vtkXdmfReader
    except ImportError:
        print("VTK's XDMF reader is not installed, and was not tried")
        return
    importlib.import_module("vtkmodules.vtkCommonDataModel")
    for file, time, label, path in [
        ("fields.xdmf", 0, "Ez", "final/Ez"),
        ("fields.xdmf", 0, "region", "region"),
        ("fields.xdmf", 0, "a_b_frequency_0_Hx_imag",
         "monitors/a_b/frequency_0/Hx_imag"),
        ("a_b-frames.xdmf", 3, "Hy", "monitors/a_b/time_1/Hy"),
        ("a_b-frames.xdmf", 4, "Hy", "monitors/a_b/time_0/Hy"),
    ]:
        source = reader()
        source.SetFileName(str(folder / file))
        source.UpdateTimeStep(time + 1e-6)
        grid = source.GetOutputDataObject(0)
        if grid.IsA("vtkMultiBlockDataSet"):
            grid = grid.GetBlock(0)
        assert grid.GetDimensions() == (30, 20, 1)
        array = grid.GetPointData().GetArray(label)
        for (j, i), value in np.ndenumerate(fields[path]):
            assert array.GetValue(30 * j + i) == value
        assert np.allclose(grid.GetPoint(30 * 14 + 7), [0.25, 0.45, 0])
    print("VTK read the same values at the same points")


def main() -> None:
    program = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "scene.toml").write_text(SCENE, encoding="utf-8")
        output = subprocess.check_output(
            [program, "run", "scene.toml", "--out", ".", "--json"],
            cwd=folder)
        with h5py.File(folder / "fields.h5") as fields:
            check_arrays(fields, json.loads(output)["monitors"]["probe"])
            check_links(fields, folder / "fields.xdmf")
            check_links(fields, folder / "a_b-frames.xdmf")
            check_with_vtk(fields, folder)


if __name__ == "__main__":
    main()
