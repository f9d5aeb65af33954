"""The programs under test."""
import importlib
import shlex
import subprocess
import warnings
from dataclasses import dataclass
from pathlib import Path

from .visit import Objection, Refused, demand

DONE, TOLERANCE_MISSED, BAD_INPUT, NOT_COVERED = range(4)
_SANITIZER_MARKS = ("Sanitizer", "runtime error:")


@dataclass(frozen=True)
class Product:
    command: str
    #: For the files that the command reads and writes.
    folder: Path
    #: Seconds after which a run counts as a hang.
    patience: float

    def run(self, visit, arguments):
        """The standard output, and the complaint if the tolerance was missed."""
        visit.transcript.append(shlex.join([Path(self.command).name, *arguments]))
        try:
            ran = subprocess.run([self.command, *arguments], capture_output=True, cwd=self.folder,
                                 encoding="utf-8", timeout=self.patience, stdin=subprocess.DEVNULL)
        except subprocess.TimeoutExpired:
            raise Objection(f"a hang: no answer in {self.patience:g} s") from None
        demand(DONE <= ran.returncode <= NOT_COVERED
               and not any(mark in ran.stderr for mark in _SANITIZER_MARKS),
               f"a crash, with the status {ran.returncode}\n{ran.stderr}".strip())
        demand(ran.returncode == DONE or ran.stderr.strip(), "a refusal without a reason")
        if ran.returncode != DONE and (ran.returncode != TOLERANCE_MISSED or not ran.stdout):
            raise Refused(ran.stderr.strip())
        return ran.stdout, ran.stderr.strip() if ran.returncode == TOLERANCE_MISSED else None

    def take(self, name):
        """The text of a file that the command wrote, which must not serve a later case."""
        path = self.folder / name
        demand(path.exists(), f"{name} was not written")
        text = path.read_text(encoding="utf-8")
        path.unlink()
        return text

    @property
    def package(self):
        package = importlib.import_module("layerbound")
        warnings.simplefilter("ignore", package.Note)
        return package
