"""Limits, callbacks and Ctrl-C."""

import threading
from typing import Any

import pytest

import owatree


def test_a_time_limit_of_zero_still_gives_a_tree(endless: Any) -> None:
    result = owatree.solve(endless, weights="max", time_limit=0)
    assert (result.status, len(result.edges)) == ("time_limit", 79)
    assert result.lower_bound < result.objective


def test_a_callback_runs_on_the_callers_thread_during_the_search_and_can_stop_it(endless: Any) -> None:
    seen = []

    def progress(moment: owatree.Progress) -> bool:
        seen.append((moment, threading.current_thread()))
        return len(seen) >= 3

    result = owatree.solve(endless, weights="max", progress=progress, time_limit=60)
    assert result.status == "interrupted"
    for moment, thread in seen:
        assert thread is threading.current_thread()
        assert moment.lower_bound - 1e-6 <= result.lower_bound < result.objective <= moment.objective + 1e-6


def test_a_callbacks_exception_reaches_the_caller_and_ends_the_search(endless: Any) -> None:
    with pytest.raises(ZeroDivisionError):
        owatree.solve(endless, weights="max", progress=lambda moment: 1 / 0)
    for thread in threading.enumerate():
        if thread.name == "owatree":
            thread.join(30)
            assert not thread.is_alive()


def test_ctrl_c_raises_with_the_best_tree(endless: Any, ctrl_c: Any) -> None:
    with pytest.raises(KeyboardInterrupt) as caught:
        owatree.solve(endless, weights="max", progress=ctrl_c)
    assert isinstance(caught.value, owatree.Interrupted)
    assert (caught.value.result.status, len(caught.value.result.edges)) == ("interrupted", 79)
