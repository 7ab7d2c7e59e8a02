"""The command ``sage-aode``."""

from __future__ import annotations

import argparse
import io
import json
import os
import sys
from collections.abc import Sequence
from contextlib import nullcontext

from .. import __version__
from ..equation.aode import AODE
from ..equation.ode import either_equation
from ..objects.solution import Solution
from ..objects.solution_list import SolutionList
from ..reading.files import numbered_equations
from ..runtime.progress import StepPrinter, reported
from ..runtime.time_limit import run_limited, seconds_of
from .collection import Outcome, solve_many
from .records import record
from .worker import Result, failure

_EXIT = {"answered": 0, "undecided": 1, "invalid": 2, "error": 3}
_SECONDS_IN_A_FILE = 60
_LONGEST_ECHO = 200  # the characters of a line that are repeated above its answer


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="sage-aode",
        description="Solve ordinary differential equations exactly.",
        epilog="Exit status: 0 answered, 1 undecided, 2 bad input, 3 internal error; for a file, the highest.",
    )
    parser.add_argument("equation", nargs="?", help="for example \"y'^2 + 3y' - 2y - 3x\"")
    parser.add_argument("--file", help="a file with one equation a line, or - for standard input; # starts a comment")
    parser.add_argument("--rational", action="store_true", help="only decide the rational general solution")
    parser.add_argument(
        "--ics", nargs="+", metavar="VALUE", help="initial values X0 Y0 Y1 ..., or conditions such as y(0)=1"
    )
    parser.add_argument("--parameters", default="", help="names to read as single parameters, as in 'mass,ab'")
    parser.add_argument("--json", action="store_true", help="print one JSON object for each equation")
    parser.add_argument("--timeout", type=float, help="seconds for one equation (default: none, or 60 with --file)")
    parser.add_argument("--workers", type=int, help="processes for a file (default: one for each core)")
    parser.add_argument(
        "--verbose", action="store_true", help="show the steps for one equation; with --json, on stderr"
    )
    parser.add_argument("--version", action="version", version=f"sage-aode {__version__}")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    parser = _parser()
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A line is repeated above its answer, and may hold characters that the terminal's encoding lacks.
        sys.stdout.reconfigure(errors="backslashreplace")
    # An equation or a value may begin with a minus; a space keeps it from passing for an option.
    words = [
        f" {word}" if word.startswith("-") and not word.startswith("--") and word not in ("-", "-h") else word
        for word in (sys.argv[1:] if arguments is None else arguments)
    ]
    options = parser.parse_args(words)
    if options.equation is None and options.file is None and len(options.ics or ()) > 1:
        options.equation = options.ics.pop()  # the values stood before the equation
    if (options.equation is None) == (options.file is None):
        parser.error("give one equation in quotes, or --file")
    if options.file == "":
        parser.error("--file needs the name of a file, or - for standard input")
    if options.file and (options.ics or options.parameters or options.verbose):
        parser.error("--ics, --parameters and --verbose go with one equation, not with --file")
    if options.ics and options.rational:
        parser.error("--ics and --rational exclude each other")
    try:
        if options.timeout is not None:
            seconds_of(options.timeout)
        if options.file:
            return _solve_file(options)
        return _solve_one(options)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (ValueError, OSError) as error:
        print(f"sage-aode: {error}", file=sys.stderr)
        return _EXIT["invalid"]
    except Exception as error:
        print(f"sage-aode: internal error: {type(error).__name__}: {error}", file=sys.stderr)
        return _EXIT["error"]


def _solve_one(options: argparse.Namespace) -> int:
    text = options.equation.strip()
    # With --json, the standard output holds nothing else.
    steps = StepPrinter(sys.stderr if options.json else sys.stdout)
    try:
        with reported(steps) if options.verbose else nullcontext():
            if options.timeout is None:
                status, value, message = _answer(text, options)
            else:
                status, value, message = run_limited(lambda: _answer(text, options), options.timeout, "the command")
    except BrokenPipeError:
        raise
    except ValueError as error:
        status, value, message = "invalid", None, str(error)
    except Exception as error:
        status, value, message = failure(error)
    if options.json:
        print(json.dumps(record(text, status, value, message)))
    elif status == "answered":
        print(_text(value))
        if message:
            print(message)
    else:
        print(f"sage-aode: {message}", file=sys.stderr)
    return _EXIT[status]


def _answer(text: str, options: argparse.Namespace) -> Result:
    if not options.rational:
        return "answered", either_equation(text, options.parameters).solve(ics=options.ics), ""
    equation = AODE(text, parameters=options.parameters)
    exists, found = equation.has_rational_general_solution(certificate=True)
    if exists:
        return "answered", found, ""
    return "answered", None, str(found)


def _solve_file(options: argparse.Namespace) -> int:
    lines = numbered_equations(_contents(options.file))
    if not lines:
        name = "the standard input" if options.file == "-" else options.file
        raise ValueError(f"{name} holds no equation")

    def write(outcome: Outcome) -> None:
        line, _ = lines[outcome.position]
        if options.json:
            fields = record(outcome.equation, outcome.status, outcome.value, outcome.message)
            print(json.dumps({"line": line, **fields, "seconds": round(outcome.seconds, 3)}), flush=True)
            return
        if outcome.status == "answered":
            answer = _text(outcome.value)
        else:
            answer = f"{outcome.status}: {outcome.message}"
        print(f"line {line}: {_echo(outcome.equation)}", *answer.splitlines(), sep="\n    ", flush=True)

    outcomes = solve_many(
        [text for _, text in lines],
        options.timeout or _SECONDS_IN_A_FILE,
        workers=options.workers,
        method="rational_general_solution" if options.rational else "solve",
        callback=write,
    )
    return max(_EXIT[outcome.status] for outcome in outcomes)


def _contents(name: str) -> bytes:
    if name == "-":
        if sys.stdin is None:
            raise ValueError("cannot read the standard input: it is closed")
        return sys.stdin.buffer.read()
    try:
        with open(name, "rb") as stream:
            return stream.read()
    except OSError as error:
        raise ValueError(f"cannot read {name!r}: {error.strerror}") from None


def _echo(text: str) -> str:
    """Return the start of a line, without the characters that would steer a terminal."""
    shown = "".join(c if c.isprintable() else " " for c in text[:_LONGEST_ECHO])
    if len(text) > _LONGEST_ECHO:
        shown += "..."
    return shown


def _text(value: Solution | SolutionList | None) -> str:
    if value is None:
        return "There is no rational general solution."
    return str(value)
