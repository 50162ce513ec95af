"""Makes Ctrl-C end the process soon, and without a word."""

import _thread
import os
import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

_EXIT_CODE = 128 + signal.SIGINT  # what a shell reports for a process that the signal ended
_SECONDS_TO_CLEAR_UP = 1.0
_STANDARD_ERROR = 2
_OUTPUTS = (1, _STANDARD_ERROR)


@contextmanager
def quiet_ctrl_c() -> Iterator[None]:
    """On Ctrl-C, raises KeyboardInterrupt so that the command clears up, and then ends the process.

    A library may swallow that exception, or turn it into another. So nothing more is printed from that
    moment, and the process ends after a second whatever became of the exception.
    """
    if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:  # a shell starts a background job like this
        yield
        return
    interrupted = False

    def interrupt(number: int, frame: FrameType | None) -> None:
        nonlocal interrupted
        interrupted = True
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # a second Ctrl-C must not break off the clearing up
        _fall_silent()
        _thread.start_new_thread(_end_after_a_while, ())  # `threading` takes locks that may be held just now
        raise KeyboardInterrupt

    try:
        signal.signal(signal.SIGINT, interrupt)
        yield
    finally:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        if interrupted:
            _end_by_the_signal()


def _fall_silent() -> None:
    if os.isatty(_STANDARD_ERROR):
        os.write(_STANDARD_ERROR, b"\n")  # the shell's prompt gets a line of its own
    nowhere = os.open(os.devnull, os.O_WRONLY)
    for descriptor in _OUTPUTS:
        os.dup2(nowhere, descriptor)


def _end_after_a_while() -> None:
    time.sleep(_SECONDS_TO_CLEAR_UP)
    os._exit(_EXIT_CODE)


def _end_by_the_signal() -> None:
    """Ends the process in the way that tells a shell to stop its script or loop too."""
    if os.name == "posix":
        signal.raise_signal(signal.SIGINT)
    os._exit(_EXIT_CODE)
