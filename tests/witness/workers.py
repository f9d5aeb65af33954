"""Runs cases in child processes, since a crash or a hang of the Python package takes its host."""
import multiprocessing
import tempfile
import time
from multiprocessing.connection import wait
from pathlib import Path

from .cases import Case
from .product import Product

#: Beyond the patience, so that a child ends a hanging command itself, and has time to judge.
_GRACE_SECONDS = 5


def _serve(connection, product, only_command):
    while True:
        connection.send(Case(connection.recv(), only_command).run(product))


class _Worker:
    def __init__(self, options, folder):
        self._options = options
        self.connection, other_end = multiprocessing.Pipe()
        product = Product(options.command, Path(tempfile.mkdtemp(dir=folder)), options.patience)
        self._process = multiprocessing.get_context("fork").Process(
            target=_serve, args=(other_end, product, options.only_command), daemon=True)
        self._process.start()
        other_end.close()

    def begin(self, seed):
        self._seed = seed
        self.deadline = time.monotonic() + self._options.patience + _GRACE_SECONDS
        self.connection.send(seed)

    def outcome(self):
        """None while it is at work."""
        try:
            if self.connection.poll():
                return self.connection.recv()
        except EOFError:
            self._process.join()
            return self._lost(f"a crash of Python, with the status {self._process.exitcode}")
        if time.monotonic() < self.deadline:
            return None
        self.stop()
        return self._lost(f"a hang: no answer in {self._options.patience:g} s")

    def is_alive(self):
        return self._process.is_alive()

    def stop(self):
        self._process.kill()
        self._process.join()

    def _lost(self, story):
        return Case(self._seed, self._options.only_command).lost(story)


def outcomes(seeds, options):
    """Yields one for each seed, as they come."""
    waiting, busy, idle = list(reversed(seeds)), [], []
    with tempfile.TemporaryDirectory() as folder:
        try:
            while waiting or busy:
                while waiting and len(busy) < options.jobs:
                    busy.append(idle.pop() if idle else _Worker(options, folder))
                    busy[-1].begin(waiting.pop())
                wait([worker.connection for worker in busy],
                     min(worker.deadline for worker in busy) - time.monotonic())
                for worker in list(busy):
                    if outcome := worker.outcome():
                        busy.remove(worker)
                        idle += [worker] if worker.is_alive() else []
                        yield outcome
        finally:
            for worker in busy + idle:
                worker.stop()
