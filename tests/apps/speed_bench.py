"""Runs `seamwave-bench speed --quick` without Meep, and reads what it wrote.

The argument is the program. Nothing here depends on how long anything took.
"""
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

TABLES = {"run", "machine", "updates", "roofline", "scaling", "memory",
          "scenes", "interface", "devices", "crystals", "examples", "targets"}
PLOTS = {"updates", "roofline", "scaling", "ring-Ez", "ring-Hz",
         "bars-Hz", "ridges-Hz", "mie", "cavity"}
SCHEMES = {"conservative", "cfm-yee", "cfm4"}


def check_run(command: list[str], out: Path) -> None:
    printed = subprocess.check_output([*command, "--out", str(out)], text=True)
    assert printed == (out / "bench-speed.md").read_text()
    tables = json.loads((out / "bench-speed.json").read_text())
    assert set(tables) - {"digits", "threads"} == TABLES
    assert ("threads" in tables) == (tables["run"][0]["threads"] > 1)
    for name in PLOTS:
        ElementTree.parse(out / f"speed-{name}.svg")
    for name in ("updates", "scaling", "devices"):
        assert {row["program"] for row in tables[name]} == SCHEMES
    # No scheme can do with less than two doubles a cell.
    assert all(row["bulk_bytes_a_cell"] > 12 for row in tables["memory"])
    # A wrong mode, incident flux or scene would be far further off. The bars'
    # run is cut short.
    limits = {"ring-Ez": 0.05, "ring-Hz": 0.05, "ridges-Hz": 0.03, "mie": 0.05,
              "cavity": 0.01, "bars-Hz": 1}
    assert {row["device"] for row in tables["devices"]} == set(limits)
    for row in tables["devices"]:
        assert row["error"] < limits[row["device"]], row
    small, large = (row["megabytes"] for row in tables["crystals"])
    assert 10 < small <= large < 1000
    assert {row["target"] for row in tables["targets"]} == set(range(1, 9))
    for row in tables["targets"]:
        missing = row["measured"] is None
        assert row["verdict"] == ("not measured" if missing else "not judged")
        assert missing or "Meep" not in row["quantity"]


def check_refusal(command: list[str]) -> None:
    run = subprocess.run([*command, "--only", "memory,rnig"], text=True,
                         capture_output=True)
    assert run.returncode == 2 and '"rnig"' in run.stderr, run


if __name__ == "__main__":
    speed = [sys.argv[1], "speed", "--quick", "--no-meep", "--threads", "2"]
    check_refusal(speed)
    with tempfile.TemporaryDirectory() as folder:
        check_run(speed, Path(folder))
