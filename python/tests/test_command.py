"""The command that pip installs, beside the one that Cargo builds."""

import json
import os
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

import pytest

SCRIPT = Path(sysconfig.get_path("scripts")) / "owatree"
BINARY = os.environ.get("OWATREE_BIN", Path(__file__).parents[2] / "target" / "debug" / "owatree")

posix = pytest.mark.skipif(os.name != "posix", reason="it needs signals and a shell")


def run(*words: Any, **options: Any) -> tuple[int, bytes, bytes]:
    done = subprocess.run(words, capture_output=True, timeout=120, check=False, **options)
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("--version", 0),
        ("solve --help", 0),
        ("completions bash", 0),
        ("enumerate - -k 3", 0),
        ("generate -n 5 -q 2 --seed 3", 0),
        ("solve absent.csv", 1),
        ("solve - --no-such-flag", 2),
        ("", 2),
    ],
)
def test_both_print_the_same_and_exit_alike(line: str, code: int, valley: Path) -> None:
    ours, theirs = (run(program, *line.split(), input=valley.read_bytes()) for program in (SCRIPT, BINARY))
    assert ours == theirs and ours[0] == code


def test_the_package_runs_as_a_module(valley: Path, tmp_path: Path) -> None:
    code, printed, _ = run(sys.executable, "-m", "owatree", "solve", valley, "--json", cwd=tmp_path)
    assert (code, json.loads(printed)["objective"]) == (0, 193.2)


def test_the_script_imports_neither_the_package_nor_numpy() -> None:
    _, _, imports = run(SCRIPT, "--version", env={**os.environ, "PYTHONPROFILEIMPORTTIME": "1"})
    assert b"_owatree_command" in imports and b"numpy" not in imports


def test_a_benchmark_starts_the_command_again(tmp_path: Path) -> None:
    code, printed, errors = run(SCRIPT, "bench", "scale", "--quick", cwd=tmp_path)
    assert code == 0 and b"MiB" in printed, errors


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_a_file_name_need_not_be_unicode(valley: Path, tmp_path: Path) -> None:
    assert run(SCRIPT, "solve", valley, "-o", b"\xff.csv", cwd=tmp_path)[0] == 0
    assert os.listdir(bytes(tmp_path)) == [b"\xff.csv"]


@posix
def test_closed_streams_do_not_cost_the_file(valley: Path, tmp_path: Path) -> None:
    line = 'exec "$0" solve "$1" -o tree.json <&- >&- 2>&-'
    assert run("sh", "-c", line, SCRIPT, valley, cwd=tmp_path)[0] == 0
    assert json.loads((tmp_path / "tree.json").read_text())["objective"] == 193.2


@posix
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_a_signal_gives_the_best_tree_and_no_traceback(name: str, tmp_path: Path) -> None:
    hard = tmp_path / "hard.csv"
    assert run(SCRIPT, "generate", "-n60", "-q20", "--costs=opposed", "--max-cost=100000", "-o", hard)[0] == 0
    words = [SCRIPT, "solve", hard, "--weights", "max", "--time-limit", "100", "--json"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        assert child.stderr and child.stderr.readline().startswith(b"note: ")
        child.send_signal(signal.Signals[name])
        printed, errors = child.communicate()
    assert (child.returncode, errors) == (128 + signal.Signals[name], b"")
    assert json.loads(printed)["status"] == "interrupted"
