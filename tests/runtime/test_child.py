"""No child outlives its time limit or its parent, even inside compiled code."""

import os
import select
import signal
from math import inf

import pytest
from sage.all import ZZ, next_prime

from sage_aode import UndecidedError
from sage_aode.runtime.child import Child
from sage_aode.runtime.time_limit import bounded

PATIENCE = 120  # only a failing test waits for so long


@bounded
def endless(announce=None, timeout=None, verbose=False):
    number = next_prime(ZZ(2) ** 300) * next_prime(ZZ(3) ** 200)
    if announce is not None:
        os.write(announce, b"!")
    return number.factor()


def has_ended(pipe):
    """A pipe ends when all the processes that could write to it have."""
    return bool(select.select([pipe], [], [], PATIENCE)[0]) and os.read(pipe, 1) == b""


def test_a_child_ends_at_its_limit_while_the_parent_does_not_look():
    ours, theirs = os.pipe()
    child = Child(endless, 0.3, "factoring")
    os.close(theirs)
    assert has_ended(ours)
    with pytest.raises(UndecidedError, match="within 0.3 s"):
        child.result()
    assert child.duration == 0.3


@pytest.mark.parametrize("seconds", [inf, 1000])
def test_children_and_their_children_end_with_a_killed_parent(seconds):
    ours, theirs = os.pipe()
    parent = os.fork()
    if parent == 0:
        try:
            Child(lambda: endless(theirs), seconds, "factoring")
            Child(lambda: endless(theirs, timeout=seconds), seconds, "factoring").result()
        finally:
            os._exit(0)
    os.close(theirs)
    assert os.read(ours, 1) + os.read(ours, 1) == b"!!"
    os.kill(parent, signal.SIGKILL)
    os.waitpid(parent, 0)
    assert has_ended(ours)


def test_a_child_leaves_no_open_file():
    before = sorted(os.listdir("/dev/fd"))
    assert Child(lambda: 1, 60, "nothing").result() == 1
    assert sorted(os.listdir("/dev/fd")) == before
