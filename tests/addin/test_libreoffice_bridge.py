"""The bridge and the worker, without LibreOffice."""

import ast
import io
import os
import pickle
import signal
import struct
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rockspan.cells import call
from rockspan_addin.interpreter import python_command
from rockspan_addin.libreoffice import bridge
from rockspan_addin.libreoffice.bridge.gaps import Calls, calls_in, pattern_of
from rockspan_addin.libreoffice.bridge.link import Link, NoWorker
from rockspan_addin.libreoffice.profile import WORKER
from tests.closeness import close

BEAM = (10, 1, 1.75, 25.1, 8, 25)


def test_the_bridge_is_in_the_syntax_of_libreoffices_oldest_python_and_needs_no_package():
    for source in Path(bridge.__file__).parent.glob("*.py"):
        tree = ast.parse(source.read_text(encoding="utf-8"), feature_version=(3, 8))
        imported = {
            a.name for node in tree.body if isinstance(node, ast.Import) for a in node.names
        }
        imported |= {n.module for n in tree.body if isinstance(n, ast.ImportFrom) and not n.level}
        assert {name.partition(".")[0] for name in imported} <= sys.stdlib_module_names


def test_a_worker_killed_during_a_call_is_replaced_and_no_folder_chooses_its_code(
    tmp_path, monkeypatch
):
    (tmp_path / "numpy.py").write_text("raise SystemExit('planted')", encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setenv("PYTHONHOME", str(tmp_path))
    link = Link(python_command(WORKER), tmp_path / "log")
    try:
        assert 8 not in link.disputed("VOUSSOIR_FS")  # net_pressure, whose default is 0.
        first = link._process
        if hasattr(signal, "SIGSTOP"):
            os.kill(first.pid, signal.SIGSTOP)  # So that it holds the request when it dies.
        killer = threading.Timer(0.2, first.kill)
        killer.start()
        assert link.call("VOUSSOIR_FS", BEAM) == close(call("VOUSSOIR_FS", *BEAM))
        killer.join()
        ((good,), (bad,)) = link.call("VOUSSOIR_FS", (((10,), (-1,)), *BEAM[1:]))
        assert link._process.pid != first.pid
    finally:
        link.stop()
    assert good == close(call("VOUSSOIR_FS", *BEAM))
    assert struct.unpack("<II", struct.pack("<d", bad)) == (503, 0x7FF80000)


def test_messages_longer_than_a_pipe_holds_arrive_whole_and_in_step(tmp_path):
    link = Link(python_command(WORKER), tmp_path / "log")
    try:
        for rows in (1, 30, 45, 20_000, 2):
            spans = [[5 + row / rows] for row in range(rows)]
            found = link.call("VOUSSOIR_FS", (tuple(map(tuple, spans)), *BEAM[1:]))
            expected = call("VOUSSOIR_FS", spans, *BEAM[1:])
            assert np.ravel(found).tolist() == close(np.ravel(expected).tolist())
    finally:
        link.stop()


def test_the_worker_answers_a_bridge_that_was_installed_by_an_earlier_release():
    request = pickle.dumps(("VOUSSOIR_FS", (*BEAM, *[None] * 6)), 4)
    run = subprocess.run(python_command(WORKER), input=request, capture_output=True, check=True)
    replies = io.BytesIO(run.stdout)
    assert 8 not in pickle.load(replies)["VOUSSOIR_FS"]
    assert pickle.load(replies) == close(call("VOUSSOIR_FS", *BEAM))


def test_a_broken_interpreter_is_not_tried_for_every_cell(tmp_path):
    link = Link([sys.executable, "-c", "raise SystemExit('no numpy')"], tmp_path / "log")
    for _ in range(50):
        with pytest.raises(NoWorker):
            link.call("VOUSSOIR_FS", BEAM)
    assert (tmp_path / "log").read_text(encoding="utf-8").count("no numpy") == 1


# An argument's text, and what Calc sends for it.
ARGUMENTS = st.sampled_from(
    [
        ("", 0),
        ("0", 0),
        ("-2.5", -2.5),
        ("0.333333333333333", 1 / 3),
        ("1E+03", 1000),
        ('"a;"")"', 'a;")'),
        ("A1", 0),
        ("A1", 7),
        ("B1", 7),
        ("B1", None),
        ("$'x;(y'.A1", 0),
        ("MIN(0;;1)", 0),
        ("{1;2|3;4}", ((1, 2), (3, 4))),
    ]
)


@given(st.lists(st.lists(ARGUMENTS, min_size=2, max_size=4), min_size=1, max_size=6))
def test_the_true_reading_of_a_call_is_always_among_those_found(calls):
    disputed = dict.fromkeys(range(4), False)
    formula = "=" + "+".join(f"F({';'.join(text for text, _ in one)})" for one in calls)
    parsed = list(calls_in(formula, "F"))
    assert parsed == [[text for text, _ in one] for one in calls]
    known = Calls((pattern_of(one, disputed, "B1".__eq__) for one in parsed), disputed)
    for one in calls:
        rest = (None,) * (5 - len(one))
        sent = tuple(value for _, value in one) + rest
        meant = tuple(value if text else None for text, value in one) + rest
        assert meant in known.readings(sent)
        if len(calls) == 1:
            assert known.readings(sent) == {meant}


def test_a_caller_that_is_no_cell_may_mean_either():
    assert Calls([], {0: True, 1: False}).readings((0, 0, 5)) == {(0, 0, 5), (0, None, 5)}
