"""Kills runs at random moments, resumes them, and compares every bit.

A run counts only if it was killed between its first step and its last, and
then went on from a checkpoint. Those that a kill missed are compared too.
"""
import argparse
import random
import re
import shutil
import signal
import subprocess
import tempfile
import time
from collections import Counter
from pathlib import Path

from runs import SAMPLES, bits_of, finish, read_records, start

SIGNALS = [signal.SIGKILL, signal.SIGTERM, signal.SIGINT, signal.SIGKILL]
# A scene, its scheme, a longer time for it, and more flags. Only the first
# scene has several tiles, and so is stepped by several threads.
CASES: list[tuple[str, str, int, list[str]]] = [
    ("tiled", "conservative", 60, []),
    ("tiled", "cfm4", 25, []),
    ("tiled", "cfm-yee", 40, []),
    ("conservative", "conservative", 250, ["--resolution", "20"]),
    ("cfm4", "cfm4", 400, []),
    ("cfm-yee", "cfm-yee", 200, ["--resolution", "50"]),
    ("bloch-converge", "conservative", 400, ["--converge"]),
    ("conservative", "cfm4", 200, []),
    ("conservative", "cfm-yee", 500, []),
]


class Case:
    def __init__(self, program: Path, folder: Path, number: int) -> None:
        name, self.scheme, length, flags = CASES[number]
        scene = folder / "scene.toml"
        if name == "tiled":
            folder.mkdir()
            shutil.copy(SAMPLES.with_name("tiled.toml"), scene)
        else:
            shutil.copytree(SAMPLES / name, folder)
        scene.write_text(re.sub(r"(?m)^time = .*", f"time = {length}",
                                scene.read_text()))
        self.out = folder / "out"
        self.command = [program, "run", scene, "--scheme", self.scheme,
                        "--out", self.out, *flags]
        begun = time.monotonic()
        finish([*self.command, "--threads", 1])
        self.seconds = time.monotonic() - begun
        self.expected = bits_of(self.out)

    def saved_place(self) -> tuple[float, float]:
        """The grid and the step of the checkpoint, which must be whole."""
        if not (self.out / "checkpoint.bin").exists():
            return 0, 0
        records = read_records(self.out / "checkpoint.bin")
        return records.get("grids_done", [0])[0], records["scheme/step"][0]

    def kill_once(self, how: signal.Signals, dice: random.Random) -> str:
        """Says where the signal found the process."""
        before = self.saved_place()
        # Only the signal itself makes a checkpoint, unless it is SIGKILL.
        interval = 0.02 if how == signal.SIGKILL else 1000
        process = start([*self.command, "--resume", "--threads",
                         2, "--checkpoint-interval", interval])
        try:
            process.wait(dice.uniform(0, self.seconds))
        except subprocess.TimeoutExpired:
            process.send_signal(how)
        errors = process.communicate()[1]
        if process.returncode == 0:
            self.seconds *= 0.9
            return "too late"
        assert process.returncode == -how or (
            process.returncode == 1 and "--resume" in errors), errors
        assert self.saved_place() >= before or self.has_results()
        if self.has_results():
            return "while writing results"
        if self.saved_place() == before:
            self.seconds *= 1.1
            return "before a new checkpoint"
        return "mid-run"

    def has_results(self) -> bool:
        return (self.out / "results.json").exists()

    def kill_and_resume(self, how: signal.Signals, dice: random.Random,
                        tally: Counter[str]) -> bool:
        """Whether the run counts."""
        shutil.rmtree(self.out)
        wanted = dice.choice([1, 1, 2])
        while wanted > 0 and not self.has_results():
            where = self.kill_once(how, dice)
            tally[f"{how.name} {where}"] += 1
            wanted -= where == "mid-run"
        errors = finish([*self.command, "--resume", "--threads",
                         dice.randint(1, 2)])[1]
        assert bits_of(self.out) == self.expected, self.command
        left = {file.name for file in self.out.iterdir()} - set(self.expected)
        assert left - {"checkpoint.bin"} == {"report.html", ".finished"}, left
        resumed = re.search(r"resuming at ([\d.]+)%", errors)
        return wanted == 0 and bool(resumed and 0 < float(resumed[1]) < 100)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("--runs", type=int, default=50)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    dice = random.Random(arguments.seed)
    tally: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        cases = [Case(arguments.program.resolve(), Path(scratch) / str(k), k)
                 for k in range(min(arguments.runs, len(CASES)))]
        for run in range(arguments.runs):
            case = cases[run % len(cases)]
            how = SIGNALS[(run + run // 12) % len(SIGNALS)]
            for _ in range(40):
                if case.kill_and_resume(how, dice, tally):
                    break
                tally["runs with the same bits that do not count"] += 1
            else:
                raise AssertionError(f"no {how.name} led to a resumed run")
            tally[f"runs of {case.scheme} resumed to the same bits"] += 1
    for what, count in sorted(tally.items()):
        print(f"{count:4} {what}")


if __name__ == "__main__":
    main()
