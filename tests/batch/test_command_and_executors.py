"""The command's JSON and exit status, and collections whose executor or callback is in the way."""

import json
import time
from concurrent.futures import Executor, Future, ThreadPoolExecutor

import pytest
from sage.all import SR

from sage_aode import ODE, solve_many
from sage_aode.batch.command import main


def test_json_names_algebraic_numbers(capsys):
    text = "y''''' = y' + y"
    assert main([text, "--json"]) == 0
    output = capsys.readouterr().out
    (solution,) = json.loads(output)["solutions"]
    assert "?" not in output and "." not in solution["equation"]
    assert solution["text"] == str(ODE(text).solve()[0])
    named = {str(v) for v in SR(solution["equation"].partition("==")[2]).variables()} - {
        "x",
        "y",
        *solution["constants"],
    }
    assert named and named == {entry.split(", ")[1].split(" ~ ")[0] for entry in solution["legend"]}


@pytest.mark.parametrize("flags", [[], ["--timeout", "60"], ["--rational"]])
def test_json_stays_json_with_steps(capsys, flags):
    assert main(["y' = y^2", "--json", "--verbose", *flags]) == 0
    captured = capsys.readouterr()
    assert json.loads(captured.out)["status"] == "answered" and " s] " in captured.err


@pytest.mark.parametrize("text", ["y'^2 = 1", "y' = sin(x)", "y' = y, y(0) = 1", "y' = 1/0", "y' = \0"])
def test_bad_input_has_one_status_alone_and_in_a_file(tmp_path, capsys, text):
    (tmp_path / "list").write_text(text)
    assert main([text, "--rational"]) == 2
    assert main(["--file", str(tmp_path / "list"), "--rational", "--json"]) == 2
    assert json.loads(capsys.readouterr().out)["status"] == "invalid"


def test_files_that_cannot_be_read(tmp_path, capsys):
    (tmp_path / "empty").write_text("# nothing\n")
    for name, cause in [(".", "directory"), ("missing", "No such file"), ("empty", "no equation")]:
        assert main(["--file", str(tmp_path / name)]) == 2
        assert cause in capsys.readouterr().err
    with pytest.raises(SystemExit) as stop:
        main(["--file", ""])
    assert stop.value.code == 2 and "name of a file" in capsys.readouterr().err


def test_an_executor_that_cancels_or_refuses():
    class Cancelling(Executor):
        def submit(self, *arguments):
            future = Future()
            future.cancel()
            return future

    outcomes = solve_many(["y' = 1", "y' = 2"], executor=Cancelling(), progress=False)
    assert [(outcome.status, "cancelled" in outcome.message) for outcome in outcomes] == [("undecided", True)] * 2
    closed = ThreadPoolExecutor()
    closed.shutdown()
    (outcome,) = solve_many(["y' = 1"], executor=closed, progress=False)
    assert outcome.status == "error" and "shutdown" in outcome.message


def test_seconds_leave_out_callbacks(monkeypatch):
    """The callback puts the parent's clocks forward by a day."""
    delays = []
    monotonic, perf_counter = time.monotonic, time.perf_counter
    monkeypatch.setattr(time, "monotonic", lambda: monotonic() + sum(delays))
    monkeypatch.setattr(time, "perf_counter", lambda: perf_counter() + sum(delays))
    outcomes = solve_many(
        ["y' = 1", "y' = 2"], None, workers=2, progress=False, callback=lambda _: delays.append(86400)
    )
    assert all(outcome.status == "answered" and 0 < outcome.seconds < 86400 for outcome in outcomes)
