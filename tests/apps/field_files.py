"""Reads fields.h5 and its XDMF files as other programs do.

The arguments are the seamwave program, and "h5py" or "vtk" for the reader.
The grid is not square and nothing on it is symmetric, so swapped axes cannot
pass. `./run test` installs VTK, whose Xdmf2 reader is ParaView's.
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
        extents = item.attrib["Dimensions"].split()
        assert tuple(map(int, extents)) == dataset.shape
        if dataset.ndim > 1:
            stored = fields[dataset.name.removeprefix("/xdmf")]
            assert dataset.is_virtual and stored.shape == (20, 30)
            assert np.array_equal(dataset, [stored])
        assert int(item.attrib["Precision"]) == dataset.dtype.itemsize


def vtk(module: str) -> Any:
    try:
        return importlib.import_module(f"vtkmodules.vtk{module}")
    except ImportError as error:
        sys.exit(f"{error}. `./run test` installs VTK in build/vtk.")


def open_xdmf(file: Path, stride: tuple[int, int] = (1, 1)) -> Any:
    vtk("CommonDataModel")
    reader = vtk("IOXdmf2").vtkXdmfReader()
    reader.SetFileName(str(file))
    reader.SetStride(*stride, 1)
    return reader


def nodes_read(fields: Any, path: str, grid: Any,
               label: str) -> set[tuple[int, int]]:
    """Each must have the value that the file holds for its position."""
    if grid.IsA("vtkMultiBlockDataSet"):
        grid = grid.GetBlock(0)
    array = grid.GetPointData().GetArray(label)
    assert array and array.GetNumberOfTuples() == grid.GetNumberOfPoints()
    xs, ys, values = list(fields["x"]), list(fields["y"]), fields[path][:]
    nodes = set()
    for k in range(grid.GetNumberOfPoints()):
        x, y, z = grid.GetPoint(k)
        j, i = ys.index(y), xs.index(x)
        assert z == 0 and array.GetValue(k) == values[j, i]
        nodes.add((j, i))
    return nodes


def check_with_vtk(fields: Any, folder: Path) -> None:
    for file, time, label, path in [
        ("fields.xdmf", 0, "Ez", "final/Ez"),
        ("fields.xdmf", 0, "region", "region"),
        ("fields.xdmf", 0, "a_b_frequency_0_Hx_imag",
         "monitors/a_b/frequency_0/Hx_imag"),
        ("a_b-frames.xdmf", 3, "Hy", "monitors/a_b/time_1/Hy"),
        ("a_b-frames.xdmf", 4, "Hy", "monitors/a_b/time_0/Hy"),
    ]:
        for stride, pieces in [((1, 1), 1), ((2, 3), 1), ((1, 1), 4)]:
            nodes: set[tuple[int, int]] = set()
            for piece in range(pieces):
                reader = open_xdmf(folder / file, stride)
                reader.UpdateTimeStep(time + 1e-6, piece, pieces, 0)
                grid = reader.GetOutputDataObject(0)
                nodes |= nodes_read(fields, path, grid, label)
            assert nodes == {(j, i) for j in range(0, 20, stride[1])
                             for i in range(0, 30, stride[0])}

    # What ParaView draws: between them, the pieces have each cell once.
    cells = []
    for piece in range(4):
        reader = open_xdmf(folder / "fields.xdmf")
        surface = vtk("FiltersGeometry").vtkDataSetSurfaceFilter()
        surface.SetInputConnection(reader.GetOutputPort())
        surface.UpdatePiece(piece, 4, 1)
        surface.GetOutput().RemoveGhostCells()
        cells.append(surface.GetOutput().GetNumberOfCells())
    assert min(cells) > 0 and sum(cells) == 29 * 19, cells


def main() -> None:
    program = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "scene.toml").write_text(SCENE, encoding="utf-8")
        output = subprocess.check_output(
            [program, "run", "scene.toml", "--out", ".", "--json"],
            cwd=folder)
        with h5py.File(folder / "fields.h5") as fields:
            if sys.argv[2] == "vtk":
                return check_with_vtk(fields, folder)
            check_arrays(fields, json.loads(output)["monitors"]["probe"])
            check_links(fields, folder / "fields.xdmf")
            check_links(fields, folder / "a_b-frames.xdmf")


if __name__ == "__main__":
    main()
