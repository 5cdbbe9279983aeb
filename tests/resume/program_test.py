"""What the seamwave program, the argument, keeps and continues."""
import fcntl
import json
import resource
import shutil
import signal
import sys
import tempfile
import time
import unittest
from pathlib import Path
from typing import Any, Callable

import h5py  # type: ignore
import numpy as np

from runs import (SAMPLES, bits_of, finish, read_records, start,
                  untimed_results, write_records)

PROGRAM = Path(sys.argv.pop(1)).resolve()


def arrays_in(folder: Path) -> dict[str, Any]:
    """Every list of numbers, and every other value, by its path."""
    found: dict[str, Any] = {}

    def walk(path: str, item: Any) -> None:
        if isinstance(item, h5py.HLObject):
            walk(path + "@", dict(item.attrs))
        if isinstance(item, (dict, h5py.Group)):
            for key in item:
                walk(f"{path}/{key}", item[key])
        elif isinstance(item, list) and item and isinstance(item[0], dict):
            for key in item[0]:
                walk(f"{path}/{key}", [each[key] for each in item])
        else:
            found[path] = np.array(item)

    walk("json", untimed_results(folder))
    with h5py.File(folder / "fields.h5") as fields:
        walk("h5", fields)
    return found


def differences(old: Path, new: Path, share: float = 1e-6) -> list[str]:
    """Last bits vary with the CPU; a fit's error and an order are all noise
    where they are small. A later release may add entries, and reword."""
    now = arrays_in(new)
    wrong = []
    for path, values in arrays_in(old).items():
        if path not in now:
            wrong.append(path)
        elif path.endswith(("/version", "/warnings", "/error", "/order")):
            continue
        elif values.shape != now[path].shape:
            wrong.append(path)
        elif values.dtype.kind != "f":
            wrong += [] if np.array_equal(values, now[path]) else [path]
        elif not np.allclose(values, now[path], rtol=0,
                             atol=share * abs(values).max(initial=0)):
            wrong.append(path)
    return wrong


def limit_files(size: int) -> Callable[[], None]:
    """A disk that is full for any file above that size."""
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


class Program(unittest.TestCase):
    def setUp(self) -> None:
        self.home = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.scene = self.home / "scene.toml"
        self.out = self.home / "out" / "scene"
        shutil.copy(SAMPLES / "cfm-yee" / "scene.toml", self.scene)

    def seamwave(self, *flags: Any, **options: Any) -> tuple[str, str]:
        return finish([PROGRAM, "run", self.scene, "--threads", 1, *flags],
                      cwd=self.home, **options)

    def edit(self, old: str, new: str) -> None:
        self.assertIn(old, self.scene.read_text())
        self.scene.write_text(self.scene.read_text().replace(old, new))

    def break_off(self) -> Path:
        """Leaves the default folder as an interrupted run does."""
        finish([PROGRAM, "check", self.scene], cwd=self.home)
        return Path(shutil.copy(SAMPLES / "cfm-yee" / "checkpoint.bin",
                                self.out))

    def test_files_of_format_1_still_serve(self) -> None:
        for sample in SAMPLES.iterdir():
            with self.subTest(sample.name):
                self.scene = sample / "scene.toml"
                folder = self.home / sample.name
                folder.mkdir()
                shutil.copy(sample / "checkpoint.bin", folder)
                flags = ["--converge"] if "converge" in sample.name else []
                errors = self.seamwave("--resume", "--out", folder, *flags)[1]
                self.assertRegex(errors, r"resuming at [1-9]")
                self.assertEqual(differences(sample, folder), [])

    def test_a_new_run_of_a_stored_scene_is_near_the_stored_one(self) -> None:
        """Its patches lie elsewhere on the curve, and the grid is coarse."""
        sample = SAMPLES / "conservative"
        shutil.copy(sample / "scene.toml", self.scene)
        self.seamwave()
        wrong = " ".join(differences(sample, self.out, 1e-2))
        self.assertNotRegex(wrong, "flux|scattering")
        # At the stored step, the series have the same times too.
        self.edit("[run]", "[run]\ncourant = 0.5")
        self.seamwave()
        wrong = " ".join(differences(sample, self.out, 1e-2))
        self.assertNotRegex(wrong, "probe|energy|flux|scattering|steps")

    def test_the_comparison_sees_lost_state(self) -> None:
        file = self.break_off()
        records = read_records(file)
        records["scheme/layers/split"] = np.zeros(
            len(records["scheme/layers/split"]))
        write_records(file, records)
        self.seamwave("--resume")
        self.assertIn("h5/final/Ez",
                      differences(SAMPLES / "cfm-yee", self.out))

    def test_resume_starts_a_new_run_and_repeats_no_finished_one(self) -> None:
        first, errors = self.seamwave("--resume", "--json")
        self.assertIn("no checkpoint", errors)
        self.assertEqual(self.seamwave("--resume", "--json")[0], first)
        self.assertIn("has finished", self.seamwave("--resume")[0])
        finer = self.seamwave("--json", "--resolution", 15)[0]
        again = self.seamwave("--resume", "--json")[0]
        self.assertNotIn(again, [first, finer])
        self.edit("index = 1.5", "index = 1.4")
        self.assertNotEqual(self.seamwave("--resume", "--json")[0], again)

    def test_comments_and_a_move_do_not_matter(self) -> None:
        self.break_off()
        self.edit("format = 1", "# another comment")
        (self.home / "moved").mkdir()
        self.scene = self.scene.rename(self.home / "moved" / "scene.toml")
        self.assertIn("resuming at", self.seamwave("--resume")[1])
        self.assertEqual(list(self.out.parent.iterdir()), [self.out])
        self.assertFalse((self.out / "checkpoint.bin").exists())

    def test_a_scene_keeps_its_numbered_folder(self) -> None:
        self.out.mkdir(parents=True)
        (self.out / "notes.txt").touch()
        self.out = self.out.with_name("scene-2")
        self.break_off()
        shutil.rmtree(self.out.with_name("scene"))
        self.assertIn("from out/scene-2/", self.seamwave("--resume")[1])

    def test_a_changed_outline_file_is_refused(self) -> None:
        shutil.copytree(SAMPLES / "cfm4", self.home, dirs_exist_ok=True)
        outline = self.home / "outline.csv"
        outline.write_text(outline.read_text().rstrip() + "1\n")
        errors = self.seamwave("--resume", "--out", ".", code=2)[1]
        self.assertRegex(errors, "line 4: .* of another scene: shape 1")

    def test_a_plain_run_keeps_every_checkpoint(self) -> None:
        for name in ["checkpoint-1.bin", "checkpoint-2.bin"]:
            saved = self.break_off().read_bytes()
            errors = self.seamwave()[1]
            self.assertIn(name, errors)
            self.assertNotIn("resuming", errors)
            self.assertEqual((self.out / name).read_bytes(), saved)

    def test_a_signal_sent_twice_still_saves(self) -> None:
        self.edit("decay = 2e-3\ntime = 200", "time = 1e7")
        for how in [signal.SIGINT, signal.SIGTERM]:
            file = self.home / how.name / "checkpoint.bin"
            process = start([PROGRAM, "run", self.scene, "--threads", 1,
                             "--out", file.parent, "--json", "--quiet",
                             "--checkpoint-interval", 0.01])
            self.addCleanup(process.kill)
            while process.poll() is None and not file.exists():
                time.sleep(0.01)
            process.send_signal(how)
            process.send_signal(how)
            output, errors = process.communicate()
            self.assertEqual((process.returncode, output), (1, ""))
            self.assertRegex(errors, "interrupted at .* saved .* --resume")

    def test_a_full_disk_leaves_the_last_good_files(self) -> None:
        self.seamwave()
        before = bits_of(self.out)
        saved = self.break_off().read_bytes()
        output, errors = self.seamwave(
            "--resume", "--json", "--checkpoint-interval", 0.001, code=1,
            preexec_fn=limit_files(2000))
        self.assertRegex(errors, "checkpoint.bin.*the run goes on")
        self.assertRegex(errors, "cannot write .*results.json")
        self.assertIn("monitors", json.loads(output))
        self.assertEqual(bits_of(self.out), before)
        self.assertEqual((self.out / "checkpoint.bin").read_bytes(), saved)
        self.assertEqual(list(self.out.glob(".*.partial")), [])
        errors = self.seamwave(code=2, preexec_fn=limit_files(0))[1]
        self.assertIn("cannot write in the folder", errors)

    def test_only_a_dead_process_loses_its_temporary_file(self) -> None:
        self.out.mkdir(parents=True)
        names = [".fields.h5.1.partial", ".fields.h5.2.partial", ".a.partial"]
        for name in names:
            (self.out / name).touch()
        with open(self.out / names[1], "w") as live:
            fcntl.flock(live, fcntl.LOCK_EX)
            self.seamwave("--out", self.out)
        self.assertEqual([(self.out / name).exists() for name in names],
                         [False, True, True])

    def test_files_of_a_removed_monitor_are_moved_aside(self) -> None:
        self.seamwave()
        (self.out / "mine-probe.csv").touch()
        self.edit('"probe"', '"probe", name = "tip"')
        self.edit("times = [7.01], ", "")
        self.assertIn("probe-probe.csv", self.seamwave()[1])
        self.assertEqual({file.name for file in self.out.glob("earlier/*")},
                         {"probe-probe.csv", "field-frames.xdmf"})
        self.assertEqual(
            {file.name for file in self.out.glob("*.csv")},
            {"tip-probe.csv", "energy-energy.csv", "mine-probe.csv"})


if __name__ == "__main__":
    unittest.main()
