"""Long work goes to another thread, so that this one can hear Ctrl-C and show progress."""
import atexit
import sys
import threading
import time
import warnings
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from . import _native

Result = TypeVar("Result")
Progress = Callable[[float], object]


class Note(UserWarning):
    """The result differs from what was asked for. The command prints these as notes."""


class Bar:
    """Stays out of sight for work that takes under a second."""

    def __init__(self) -> None:
        self.start = time.monotonic()
        self.shown = ""

    def __call__(self, done: float) -> None:
        line = f"[{'#' * int(30 * done):-<30}] {done:4.0%}" if done < 1 else " " * len(self.shown)
        if line != self.shown and time.monotonic() - self.start > 1:
            print(f"\r{line}\r" if done == 1 else f"\r{line}", end="", file=sys.stderr, flush=True)
            self.shown = line


def reporter(progress: bool | Progress | None) -> Progress:
    if callable(progress):
        return progress
    if progress is None:
        progress = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    if progress:
        return Bar()
    return lambda done: None


@atexit.register
def wait_for_cancelled_work() -> None:
    """Unloading the library while a thread works in it could crash. A script that did not catch Ctrl-C need not wait,
    since Python then ends by the signal and unloads nothing."""
    if isinstance(getattr(sys, "last_value", None), KeyboardInterrupt) and not hasattr(sys, "ps1"):
        return
    for thread in threading.enumerate():
        if thread.name == "frond":
            thread.join()


def watched(work: Callable[[_native.Watch], Result], progress: bool | Progress | None = False) -> Result:
    watch = _native.Watch()
    future: Future[Result] = Future()

    def run() -> None:
        try:
            future.set_result(work(watch))
        except Exception as error:
            future.set_exception(error)

    report = reporter(progress)
    thread = threading.Thread(target=run, name="frond", daemon=True)
    thread.start()
    try:
        while not wait([future], timeout=0.1).done:
            report(watch.done)
    except BaseException:
        watch.cancel()
        thread.join(1)  # a step that cannot be cancelled, such as building geometry, ends in the background
        raise
    result = future.result()
    report(1.0)
    for note in watch.notes:
        warnings.warn(note, Note, stacklevel=3)
    return result
