"""The programs under closed pipes, lost terminals, signals and tight limits.

The argument is the folder that holds them.
"""
import json
import os
import pty
import resource
import select
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path
from typing import Any, Callable

BIN = Path(sys.argv.pop(1)).resolve()
SCENE = """
domain = {size = [3, 2], resolution = 10, boundary = "pec"}
source = [{kind = "point", position = [0.4, -0.3], frequency = 1}]
monitor = [{kind = "probe", position = [0.25, 0.45]}]
run = {time = 4}
"""
RUN = ["seamwave", "run", "scene.toml", "--threads", "1"]
CASE = ["--scheme", "cfm-yee", "--resolution", "20", "--time", "0.1"]
# Each command, and a file that it writes in its --out.
COMMANDS = [
    (RUN, "fields.xdmf"),
    (["seamwave", "check", "scene.toml"], "check.html"),
    (["seamwave-cylinder", *CASE], "cylinder-fields.svg"),
    (["seamwave-manufactured", *CASE], "manufactured.json"),
    (["seamwave-jumps", *CASE], "jumps.json"),
    (["seamwave-longtime", *CASE], "longtime.json"),
    (["seamwave-bench", "convergence", "--scheme", "cfm-yee", "--resolution",
      "20"], "bench-convergence.json"),
]
MEGABYTE = 1 << 20

unless_sanitized = unittest.skipIf(
    b"__asan_init" in (BIN / "seamwave").read_bytes(),
    "the address sanitizer maps terabytes, and needs a thread")


def limit(kind: int, most: int) -> Callable[[], None]:
    return lambda: resource.setrlimit(kind, (most, most))


class Surroundings(unittest.TestCase):
    def setUp(self) -> None:
        self.home = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.out = self.home / "results"
        (self.home / "scene.toml").write_text(SCENE)

    def edit(self, old: str, new: str) -> None:
        scene = self.home / "scene.toml"
        self.assertIn(old, scene.read_text())
        scene.write_text(scene.read_text().replace(old, new))

    def start(self, command: list[str],
              **options: Any) -> "subprocess.Popen[str]":
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE,
                   **options}
        process = subprocess.Popen([str(BIN / command[0]), *command[1:]],
                                   cwd=self.home, text=True, **options)
        self.enterContext(process)
        self.addCleanup(process.kill)
        return process

    def finish(self, command: list[str],
               **options: Any) -> tuple[int, str, str]:
        process = self.start(command, **options)
        output, errors = process.communicate()
        return process.returncode, output, errors

    def start_endless(self, **options: Any) -> "subprocess.Popen[str]":
        """Returns once it is stepping. Only a signal makes it save again."""
        (self.home / "scene.toml").write_text(SCENE)
        self.edit('monitor = [{kind = "probe", position = [0.25, 0.45]}]', "")
        self.edit("time = 4", "time = 1e7")
        shutil.rmtree(self.out, ignore_errors=True)
        command = [*RUN, "--out", "results", "--resume"]
        first = self.start([*command, "--checkpoint-interval", "0.01"])
        while not (self.out / "checkpoint.bin").exists():
            self.assertIsNone(first.poll())
            time.sleep(0.01)
        first.kill()
        first.wait()
        self.saved = (self.out / "checkpoint.bin").stat().st_ino
        process = self.start(command, **options)
        if process.stderr:
            self.assertTrue(any("resuming" in line for line in process.stderr))
        return process

    def assert_saved(self, process: "subprocess.Popen[str]") -> None:
        self.assertEqual(process.wait(120), 1)
        self.assertNotEqual((self.out / "checkpoint.bin").stat().st_ino,
                            self.saved)

    def test_a_closed_pipe_costs_no_file(self) -> None:
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        for command, file in COMMANDS:
            with self.subTest(command):
                code = self.finish([*command, "--out", "results"],
                                   stdout=writer, stderr=writer)[0]
                self.assertEqual(code, 0)
                self.assertTrue((self.out / file).exists())

    def test_a_full_output_is_an_error_but_costs_no_file(self) -> None:
        full = self.enterContext(open("/dev/full", "w"))
        for command, file in COMMANDS[:3]:
            with self.subTest(command):
                code, _, errors = self.finish([*command, "--out", "results"],
                                              stdout=full)
                self.assertEqual(code, 1)
                self.assertIn("standard output", errors)
                self.assertTrue((self.out / file).exists())

    def test_a_hangup_or_a_batch_notice_saves(self) -> None:
        for how in [signal.SIGHUP, signal.SIGXCPU, signal.SIGUSR1,
                    signal.SIGUSR2]:
            with self.subTest(how.name):
                process = self.start_endless(
                    preexec_fn=lambda: signal.signal(how, signal.SIG_DFL))
                process.send_signal(how)
                self.assert_saved(process)

    def test_under_nohup_a_run_outlives_its_terminal(self) -> None:
        screen, terminal = pty.openpty()
        process = self.start_endless(
            stdout=terminal, stderr=terminal,
            preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))
        os.close(terminal)
        shown = b""
        while b"resuming" not in shown:
            self.assertTrue(select.select([screen], [], [], 120)[0])
            shown += os.read(screen, 1000)
        os.close(screen)
        process.send_signal(signal.SIGHUP)
        # Its bar is drawn ten times a second.
        self.assertRaises(subprocess.TimeoutExpired, process.wait, 0.7)
        process.terminate()
        self.assert_saved(process)

    def test_a_flag_is_not_taken_as_a_value(self) -> None:
        for command, _ in COMMANDS:
            for flags in (["--out", "--json"], ["--out", "-h"],
                          ["--out", "--json", "--out", "results"],
                          ["--threads", "--quiet"]):
                with self.subTest([*command, *flags]):
                    code, _, errors = self.finish([*command, *flags])
                    self.assertEqual(code, 2)
                    self.assertIn(f'{flags[0]} is followed by "{flags[1]}"',
                                  errors)
                    self.assertIn("give its value", errors)
        self.assertEqual(os.listdir(self.home), ["scene.toml"])
        self.edit('"pec"', '"periodic"')
        self.assertEqual(self.finish(
            [*RUN, "--out", "./--json", "--bloch", "-0.1,0"])[0], 0)

    def error_on(self, threads: int, program: str = "seamwave-cylinder",
                 **options: Any) -> float:
        code, output, errors = self.finish(
            [program, *CASE, "--json", "--quiet", "--threads", str(threads)],
            **options)
        self.assertEqual((code, errors), (0, ""))
        return float(json.loads(output)["runs"][0]["error"])

    @unless_sanitized
    def test_many_threads_fit_an_address_limit(self) -> None:
        expected = self.error_on(1)
        for kind, megabytes in [(resource.RLIMIT_AS, 150),
                                (resource.RLIMIT_AS, 500),
                                (resource.RLIMIT_AS, 2000),
                                (resource.RLIMIT_DATA, 100)]:
            with self.subTest((kind, megabytes)):
                self.assertEqual(self.error_on(
                    1024, preexec_fn=limit(kind, megabytes * MEGABYTE)),
                    expected)

    @unless_sanitized
    def test_many_threads_fit_a_limit_on_processes(self) -> None:
        # The limit does not bind root, so root runs a copy as another user.
        self.home.chmod(0o755)
        program = str(shutil.copy(BIN / "seamwave-cylinder", self.home))
        user = 54321 if os.getuid() == 0 else None
        expected = self.error_on(1)
        for most in [1, 2, 12]:
            with self.subTest(most):
                self.assertEqual(self.error_on(
                    64, program, user=user,
                    preexec_fn=limit(resource.RLIMIT_NPROC, most)), expected)


if __name__ == "__main__":
    unittest.main()
