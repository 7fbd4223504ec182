"""The near field, with the rest condensed, against the whole model."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.jointed import two_sets
from rockspan.blocks.jointed.excavation import Excavation
from rockspan.discontinuum import near_field, relaxation
from rockspan.discontinuum.balance import Balance, Stage

OPENING = 2.5j + 2.5 * np.exp(2j * np.pi * np.arange(12) / 12)
CRACKS = np.array([[-2, 3.5, 0.3, 5.6], [2, 3.5, -0.5, 5.8], [2, 1, 4, 4], [-2, 3, -4.5, 1.0]])


def section(traces):
    return Excavation(traces, OPENING, 20, 0.25, 27, 35, 10, 3, 4, mesh="coarse")


@pytest.fixture(autouse=True)
def at_any_size(monkeypatch):
    monkeypatch.setattr(near_field, "LEAST_NODES", 0)
    monkeypatch.setattr(near_field, "_MOST_COST", np.inf)


def test_a_linear_step_of_the_part_is_that_of_the_whole():
    dug = section(two_sets(150))
    model, stage = dug.model, Stage(dug.load(0.01))
    balance = Balance(model, model.at_rest(), stage)
    expected = model.mass.acceleration(balance.residual(balance.start.u, 1))
    near = near_field.near_field(balance, None)
    assert len(near.mesh.nodes) < 0.7 * len(model.mesh.nodes)
    state, part = near.cut_out(balance)
    moved = near.mass.acceleration(Balance(near, state, part).residual(state.u, 1))
    found = near.put_back(balance, replace(state, u=moved)).u
    assert found == pytest.approx(expected, abs=1e-8 * np.abs(expected).max())


@pytest.mark.parametrize("kind", ["free blocks", "cracks in the host", "spreading"])
def test_the_same_blocks_fall_and_the_rest_move_alike(kind, monkeypatch):
    traces = CRACKS if kind == "cracks in the host" else two_sets(250)
    monkeypatch.setattr(relaxation, "_CONDENSING", 10**6)
    whole = section(traces).settled
    parts, build = [], near_field.NearField.__init__
    monkeypatch.setattr(near_field.NearField, "__init__", lambda *a: parts.append(build(*a)))
    monkeypatch.setattr(relaxation, "_CONDENSING", 10)
    if kind == "spreading":
        # Chosen this early and this narrowly, the part is soon too small.
        monkeypatch.setattr(near_field, "_RINGS", 1)
    dug = section(traces)
    found = dug.settled
    assert len(parts) > (kind == "spreading")
    assert found.lost.any()
    assert (found.lost == whole.lost).all()
    staying = ~whole.lost[dug.model.mesh.block]
    assert np.abs(found.u - whole.u)[staying].max() < 0.02 * np.abs(whole.u[staying]).max()
    assert found.force.real == pytest.approx(whole.force.real, abs=0.01 * whole.force.real.max())
