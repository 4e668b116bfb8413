"""Runs the plan binary with --json. Nothing here needs unified-planning."""

from __future__ import annotations

import codecs
import json
import os
import shutil
import subprocess
from collections.abc import Generator, Sequence
from pathlib import Path
from typing import IO, Any

#: The object that --json prints.
Report = dict[str, Any]

_POLL_SECONDS = 0.05


def find_executable(given: str | os.PathLike[str] | None = None) -> str:
    """Returns the binary that was given, or else $CAIRN_PLAN, or else plan on the PATH."""
    name = os.fspath(given or os.environ.get("CAIRN_PLAN") or "plan")
    found = shutil.which(name)
    if found is None:
        raise FileNotFoundError(f"cannot run {name}: put Cairn's plan on the PATH, or name it in $CAIRN_PLAN")
    return os.path.abspath(found)


class Run:
    """One call of the binary, which keeps its output in a folder."""

    def __init__(self, command: Sequence[str], folder: Path, log: IO[str] | None = None) -> None:
        self._command = [*command, "--json"]
        self._stdout, self._stderr = folder / "stdout", folder / "stderr"
        self._log = log
        self._exit_code: int | None = None

    def finish(self) -> Report:
        """Runs to the end."""
        for _ in self._ticks():
            pass
        return self.report()

    def improvements(self, plan_file: Path) -> Generator[list[str], None, None]:
        """Runs to the end, and yields the steps of each numbered plan as it appears."""
        ticks, number = self._ticks(), 1
        try:
            for _ in ticks:
                while (path := Path(f"{plan_file}.{number}")).exists():  # it appears whole
                    yield [line for line in path.read_text("utf-8").splitlines() if line.startswith("(")]
                    number += 1
        finally:
            ticks.close()

    def report(self) -> Report:
        """Returns what the finished run printed, or a report of the status "error" if that is no JSON."""
        try:
            report: Report = json.loads(self._stdout.read_bytes())
        except ValueError:
            said = self._stderr.read_text("utf-8", "replace").strip()
            return {"status": "error", "reason": f"{self._command[0]} exited with {self._exit_code}: {said}"}
        return report

    def _ticks(self) -> Generator[None, None, None]:
        """Yields now and then, and once after the end. Closing it early kills the process."""
        decoder = codecs.getincrementaldecoder("utf-8")("replace")
        with self._stdout.open("wb") as stdout, self._stderr.open("wb") as stderr, self._stderr.open("rb") as said:
            process = subprocess.Popen(self._command, stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr)
            try:
                while self._exit_code is None:
                    try:
                        self._exit_code = process.wait(_POLL_SECONDS)
                    except subprocess.TimeoutExpired:
                        pass
                    if self._log is not None:
                        self._log.write(decoder.decode(said.read()))
                    yield
            finally:
                process.kill()
                process.wait()
