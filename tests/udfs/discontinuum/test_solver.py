"""The solver on models that have closed forms."""

from itertools import pairwise

import numpy as np
import pytest

from rockspan.discontinuum.assembly import Rock
from rockspan.discontinuum.balance import Stage
from rockspan.discontinuum.bolts import Bar, bolt_springs
from rockspan.discontinuum.contact import joint_springs
from rockspan.discontinuum.limits import strength_factor
from rockspan.discontinuum.mesh import jointed_mesh
from rockspan.discontinuum.model import Model
from rockspan.discontinuum.relaxation import Unsettled, settle

E, KN, KS = 5000.0, 2000.0, 500.0


def column(blocks):
    """Squares of 1 m, one on another, each with a node at its centre."""
    levels = 1j * np.arange(blocks + 1)
    points = np.concatenate([levels, levels + 1, levels[:-1] + 0.5 + 0.5j])
    left, right = np.arange(blocks + 1), np.arange(blocks + 1) + blocks + 1
    ring = [*right, *left[::-1], right[0]]
    segments = [*pairwise(ring), *zip(left[1:-1], right[1:-1], strict=True)]
    return jointed_mesh(points, np.array(segments), np.arange(len(segments)) >= len(ring) - 1)


def modelled(mesh, fixed, friction=0.6, bolts=None, cohesion=0.0):
    springs = joint_springs(mesh, np.full(len(mesh.joints.left), 1j), KN, KS, friction, cohesion)
    return Model(mesh, Rock(mesh, E, 0), springs + bolts if bolts else springs, fixed, reach=0.3)


def on_a_base(body_force, **joint):
    mesh = column(2)
    model = modelled(mesh, mesh.block == mesh.block[mesh.nodes.imag.argmin()], **joint)
    load = mesh.body_load(model.free * body_force)
    return model, lambda factor=1: settle(model, model.at_rest(), Stage(load, factor))


def test_rock_and_joints_are_springs_in_series():
    mesh, stress = column(4), 2.0
    model = modelled(mesh, mesh.nodes.imag == 0)
    top = mesh.nodes[mesh.boundary.left[:, 1]].imag == 4
    state = settle(model, model.at_rest(), Stage(mesh.boundary_load(top, stress)))
    assert -state.u[mesh.nodes.imag == 4] == pytest.approx(1j * stress * (4 / E + 3 / KN), rel=1e-3)


def test_a_block_that_is_only_turned_has_no_force_and_a_stressed_one_turns_its_forces():
    mesh, turn = column(1), np.exp(2j)
    u = (turn - 1) * mesh.nodes + 7
    assert Rock(mesh, E, 0.3).forces(u) == pytest.approx(np.zeros(len(u)), abs=1e-9)
    wall = mesh.boundary_load(np.ones(len(mesh.boundary.left), bool), 3.0, 1 - 2j)
    assert Rock(mesh, E, 0.3, 3.0, 1 - 2j).forces(u) == pytest.approx(turn * wall, abs=1e-9)


@pytest.mark.parametrize(("slope", "lost"), [(30.7, False), (31.2, True)])
def test_a_block_on_an_incline_slides_at_its_friction_angle(slope, lost):
    # tan 30.96° is 0.6.
    weight = -0.027j * np.exp(1j * np.radians(slope))
    _, settled = on_a_base(weight)
    state = settled()
    assert state.lost.any() == lost
    if not lost:
        assert (state.force * state.normal).sum() == pytest.approx(-weight, rel=1e-3)


def test_the_factor_on_strength_counts_cohesion():
    _, settled = on_a_base(0.005 - 0.027j, cohesion=0.01)
    found = strength_factor(lambda factor: not settled(factor).lost.any(), sound=True).value
    assert found == pytest.approx((0.01 + 0.6 * 0.027) / 0.005, rel=0.01)


@pytest.mark.parametrize(("share", "lost"), [(0.99, False), (1.01, True)])
@pytest.mark.parametrize("way", ["tension", "shear"])
def test_bolts_hold_a_block_up_to_their_capacity(way, share, lost):
    mesh, bar, heads = column(2), Bar(0.022, 0.19, E), np.array([0.1, 0.9]) + 0j
    bolts, _ = bolt_springs(mesh, heads, heads + 2j, bar, per_metre=0.5)
    model = modelled(mesh, mesh.block == mesh.block[mesh.nodes.imag.argmax()], 0, bolts)
    force = share * (-0.19j if way == "tension" else 0.095)
    state = settle(model, model.at_rest(), Stage(mesh.body_load(model.free * force)))
    assert state.lost.any() == lost
    if way == "tension" and not lost:
        gap = -(model.jump @ state.u * state.normal.conj())[-2:].real
        assert gap == pytest.approx([-abs(force) / bar.axial_stiffness] * 2, rel=1e-3)


def settles_up_to(most, trials):
    def stands(factor):
        trials.append(factor)
        if factor > most:
            raise Unsettled
        return True

    return stands


def test_a_factor_that_cannot_be_bracketed_is_an_error():
    with pytest.raises(Unsettled):
        strength_factor(settles_up_to(1.5, []), sound=True)


@pytest.mark.parametrize("most", [0.3, 7.2])
def test_a_lower_bound_that_decides_the_verdict_is_given_as_one(most):
    trials = []
    found = strength_factor(settles_up_to(most, trials), sound=most > 1)
    assert most / 1.1 < found.value <= most
    assert not found.bracketed
    assert sum(trial > most for trial in trials) <= 3
