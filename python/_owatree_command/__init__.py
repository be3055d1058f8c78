"""The `owatree` command. It lies outside the package, whose import of NumPy takes longer than most runs."""

import importlib.machinery
import importlib.util
import os
import signal
import sys
from types import ModuleType


def _extension() -> ModuleType:
    package = importlib.util.find_spec("owatree")
    folders = package.submodule_search_locations if package else None
    spec = importlib.machinery.PathFinder.find_spec("owatree._native", folders or [])
    if spec is None or spec.loader is None:
        sys.exit("error: the package owatree lacks its extension: install it again")
    extension = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(extension)
    return extension


def _act_as_a_rust_program() -> None:
    # The command calls an earlier handler after its own, and Python's would raise KeyboardInterrupt.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if hasattr(signal, "SIGXFSZ"):
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    # A result file must not get the number of a standard stream that was closed.
    for stream in (sys.__stdin__, sys.__stdout__, sys.__stderr__):
        if stream is None:
            os.set_inheritable(os.open(os.devnull, os.O_RDWR), True)


def main() -> None:
    _act_as_a_rust_program()
    launcher = [sys.executable, os.path.join(os.path.dirname(__file__), "__main__.py")]
    # All is written by then, and Python's own shutdown would only take time.
    os._exit(_extension().run_command(["owatree", *sys.argv[1:]], launcher))
