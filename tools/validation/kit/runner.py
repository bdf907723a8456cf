"""Makes a row's runs. Each goes on from its checkpoints, so a row can be stopped and repeated."""

import os
import shlex
import signal
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from types import FrameType

from dsem_report.runs import read_record

from validation.kit.places import ROOT, Places

DIVERGED = 3
STOPPED = 128 + signal.SIGUSR1
STOP_SIGNALS = (signal.SIGHUP, signal.SIGINT, signal.SIGTERM, signal.SIGUSR1)


class CommandEndedError(Exception):
    def __init__(self, message: str, code: int) -> None:
        super().__init__(message)
        self.code = code


def repeated(option: str, values: Sequence[str]) -> list[str]:
    return [word for value in values for word in (option, value)]


def shortest(path: Path) -> str:
    return min(str(path), os.path.relpath(path), key=len)


def wait_for(words: Sequence[str], output: int | None) -> int:
    """A signal makes the child write its checkpoint, which a terminal's Ctrl-C to mpirun would cut short."""
    with subprocess.Popen(words, stdout=output, stdin=subprocess.DEVNULL, preexec_fn=os.setpgrp) as child:
        received: list[int] = []

        def pass_on(number: int, _frame: FrameType | None) -> None:
            child.send_signal(signal.SIGTERM if received else signal.SIGUSR1)
            received.append(number)

        heeded = [number for number in STOP_SIGNALS if signal.getsignal(number) != signal.SIG_IGN]
        handlers = {number: signal.signal(number, pass_on) for number in heeded}
        code = child.wait()
        for number, handler in handlers.items():
            signal.signal(number, handler)
    if received:
        raise CommandEndedError("stopped. To go on, repeat the command.", 128 + received[0])
    return code


@dataclass
class Runner:
    places: Places
    program: str
    launcher: list[str]
    overrides: list[str]  # the user's, which win over a row's
    only: list[str]
    only_prints: bool
    names: list[str] = field(default_factory=list)

    def run(self, name: str, case: str | Path, *overrides: str, start: str | None = None) -> None:
        """`case` is a path from the checkout's root. `start` names the run to take the first field from."""
        self.solve("run", name, case, overrides, start, ["--restart"])

    def sweep(
        self,
        name: str,
        case: str | Path,
        *overrides: str,
        vary: Sequence[str],
        start: str | None = None,
        duration: float | None = None,
        settle: float | None = None,
    ) -> None:
        """Further calls with the same name add members."""
        options = repeated("--vary", vary)
        for option, value in (("--duration", duration), ("--settle", settle)):
            options += [] if value is None else [option, f"{value:g}"]
        self.solve("sweep", name, case, overrides, start, options)

    def command(self, name: str, *words: object) -> None:
        """Any other program. Its output is kept for Results.text, and it is not repeated once that exists."""
        path, texts = self.places.folder(name), [str(word) for word in words]
        if not self.announces(name, texts) or path.exists():
            return
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f"{path.name}.partial")
        with draft.open("w") as file:
            if code := wait_for(texts, file.fileno()):
                raise CommandEndedError(f"{name} failed; its output is in {draft}.", code)
        draft.replace(path)

    def folder(self, name: str) -> Path:
        return self.places.folder(name)

    def reference_file(self, name: str) -> Path:
        """For a run that starts from published data."""
        is_unknown = self.only_prints and not self.places.references
        return Path(name) if is_unknown else self.places.reference_file(name).resolve()

    def solve(
        self,
        command: str,
        name: str,
        case: str | Path,
        overrides: Sequence[str],
        start: str | None,
        options: Sequence[str],
    ) -> None:
        settings = {each.partition("=")[0].strip().lower(): each for each in [*overrides, *self.overrides]}
        words = [self.program, command, shortest(ROOT / case), "-o", shortest(self.folder(name)), *options]
        words += ["--from", shortest(self.folder(start))] if start else []
        words += repeated("--set", list(settings.values()))
        if not self.announces(name, words):
            return
        # A divergence is a result, which the row's table shows.
        if (code := wait_for([*self.launcher, *words], None)) not in (0, DIVERGED):
            raise CommandEndedError(f"the run {name} failed.", code)
        # A wall-time limit, or a signal to dsem alone. Later runs must not branch from half a run.
        summary = self.folder(name) / "summary.json"
        if summary.is_file() and read_record(summary).get("status") == "stopped":
            raise CommandEndedError(f"the run {name} stopped early. To go on, repeat the command.", STOPPED)

    def announces(self, name: str, words: Sequence[str]) -> bool:
        """Prints the command if it is wanted, and says whether to start it."""
        self.names += [] if name in self.names else [name]
        if self.only and name not in self.only:
            return False
        print(shlex.join("dsem" if word == self.program else word for word in words), flush=True)
        return not self.only_prints
