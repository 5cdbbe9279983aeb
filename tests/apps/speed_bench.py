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
          "scenes", "interface", "gratings", "ring", "examples", "targets"}
PLOTS = {"updates", "roofline", "scaling", "ring-Ez", "ring-Hz",
         "bars", "ridges"}
SCHEMES = {"conservative", "cfm-yee", "cfm4"}


def check_run(command: list[str], out: Path) -> None:
    printed = subprocess.check_output([*command, "--out", str(out)], text=True)
    assert printed == (out / "bench-speed.md").read_text()
    tables = json.loads((out / "bench-speed.json").read_text())
    assert set(tables) - {"gratings_to_1e-3", "threads"} == TABLES
    assert ("threads" in tables) == (tables["run"][0]["threads"] > 1)
    for name in PLOTS:
        ElementTree.parse(out / f"speed-{name}.svg")
    for name in ("updates", "scaling", "ring"):
        assert {row["program"] for row in tables[name]} == SCHEMES
    # No scheme can do with less than two doubles a cell.
    assert all(row["bulk_bytes_a_cell"] > 12 for row in tables["memory"])
    # Neighbouring modes are over 10% away, so this is the right one.
    assert all(row["f_error"] < 0.05 for row in tables["ring"])
    # A wrong incident flux or a wrong scene would be far further off.
    errors = {row["grating"]: row["error"] for row in tables["gratings"]}
    assert set(errors) == {"bars", "ridges"} and errors["ridges"] < 0.03
    assert {row["target"] for row in tables["targets"]} == set(range(1, 8))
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
