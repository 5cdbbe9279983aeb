"""Starts the seamwave program, and reads what it leaves in a folder."""
import array
import json
import struct
import subprocess
import zlib
from pathlib import Path
from typing import Any

SAMPLES = Path(__file__).resolve().parent / "format-1"
HEADER = b"SeamwaveRecords\n" + struct.pack("<I", 2)


def start(command: list[Any], **options: Any) -> "subprocess.Popen[str]":
    return subprocess.Popen([str(word) for word in command], text=True,
                            stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                            **options)


def finish(command: list[Any], code: int = 0,
           **options: Any) -> tuple[str, str]:
    """Gives the standard output and the standard error."""
    process = start(command, **options)
    output, errors = process.communicate()
    assert process.returncode == code, (process.returncode, errors)
    return output, errors


def read_records(file: Path) -> dict[str, Any]:
    """Reads a checkpoint as docs/scenes.md describes it."""
    data = file.read_bytes()
    assert data.startswith(HEADER[:-4])
    assert data[-4:] == struct.pack("<I", zlib.crc32(data[:-4]))
    records = {}
    at = len(HEADER)
    while at < len(data) - 4:
        size, = struct.unpack_from("<Q", data, at)
        name = data[at + 8:at + 8 + size].decode()
        count, = struct.unpack_from("<Q", data, at + 8 + size)
        at += 16 + size + 8 * count
        records[name] = array.array("d", data[at - 8 * count:at])
    return records


def write_records(file: Path, records: dict[str, Any]) -> None:
    data = HEADER
    for name, values in records.items():
        data += struct.pack("<Q", len(name.encode())) + name.encode()
        data += struct.pack("<Q", len(values)) + values.tobytes()
    file.write_bytes(data + struct.pack("<I", zlib.crc32(data)))


def untimed_results(folder: Path) -> dict[str, Any]:
    results: dict[str, Any] = json.loads(
        (folder / "results.json").read_text())
    del results["setup_seconds"], results["step_seconds"]
    return results


def bits_of(folder: Path) -> dict[str, Any]:
    """Every result file, but for the timings and the page that shows them."""
    files: dict[str, Any] = {
        file.name: file.read_bytes() for file in folder.iterdir()
        if file.suffix in (".h5", ".csv", ".xdmf")}
    files["results.json"] = json.dumps(untimed_results(folder))
    return files
