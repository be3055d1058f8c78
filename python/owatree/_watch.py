"""Native work on a thread of its own, so that the caller's thread stays free for Ctrl-C and for callbacks."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

T = TypeVar("T")

_TICK = 0.05
#: How long stopped work may take to hand over what it has. Past that it is left to end by itself.
_GRACE = 0.3


def watched(
    work: Callable[[], T],
    *,
    tick: Callable[[], None] = lambda: None,
    stop: Callable[[], None] = lambda: None,
    salvage: Callable[[T], BaseException] | None = None,
    extra_grace: float = 0,
) -> T:
    """Returns `work()`, calling `tick` in the meantime.

    Any exception in this thread calls `stop`. After Ctrl-C, `salvage` makes the exception from the work's result.
    `extra_grace` is for work that has more to do once it is stopped. A second Ctrl-C ends that wait.
    """
    future: Future[T] = Future()

    def carry_out() -> None:
        try:
            future.set_result(work())
        except BaseException as error:  # noqa: BLE001 (it is raised again in the caller's thread)
            future.set_exception(error)

    try:
        threading.Thread(target=carry_out, name="owatree", daemon=True).start()
        while not wait([future], _TICK).done:
            tick()
    except BaseException as error:
        stop()
        has_result = wait([future], _GRACE + extra_grace).done and future.exception() is None
        if salvage and has_result and isinstance(error, KeyboardInterrupt):
            raise salvage(future.result()) from None
        raise
    return future.result()
