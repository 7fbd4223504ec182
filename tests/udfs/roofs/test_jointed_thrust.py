"""What holds a roof against sliding, by a second model that shares no code with the solver."""

import math
from itertools import product

import numpy as np
import pytest
import skfem
from scipy import sparse
from scipy.sparse.linalg import spsolve
from skfem.models.elasticity import lame_parameters, linear_elasticity

import rockspan
from rockspan.discontinuum.bolts import Bar

WEIGHT = 0.025


def thrust_over_shear(span, layer, beds, spacing, E, kn, bolts=(), rounding=0.0, rows=12):
    """At an abutment. Half the roof in small strain, as scikit-fem's quadratic rectangles.

    Joints are springs that take no tension, found by trial. Cross joints do not slip, bedding
    planes have no friction, and `bolts` are (x, axial stiffness, dowel stiffness), in MN and m.
    A cross joint bears on nothing within `rounding` of its ends.
    """
    edges = np.append(np.arange(0, span / 2 - 1e-9, spacing), span / 2)
    element = skfem.ElementVector(skfem.ElementQuad2())
    blocks = list(product(range(beds), range(len(edges) - 1)))
    bases = [
        skfem.Basis(
            skfem.MeshQuad.init_tensor(
                np.linspace(edges[i], edges[i + 1], 7), layer * np.linspace(bed, bed + 1, rows + 1)
            ),
            element,
        )
        for bed, i in blocks
    ]
    elasticity = linear_elasticity(*lame_parameters(1000 * E, 0.25))
    rock = sparse.block_diag([elasticity.assemble(basis) for basis in bases])
    gravity = skfem.LinearForm(lambda v, _: -WEIGHT * v[1])
    load = np.concatenate([gravity.assemble(basis) for basis in bases])

    def at(block, x, y):
        """The x and the y movement of these points of a block. Beyond the half roof is nothing."""
        x, y = np.broadcast_arrays(x, y)
        parts = [sparse.csr_array((2 * x.size, basis.N)) for basis in bases]
        if block in blocks:
            basis = bases[blocks.index(block)]
            inside = np.array([x, y]) * (1 - 1e-9) + 1e-9 * basis.mesh.p.mean(axis=1)[:, None]
            parts[blocks.index(block)] = basis.probes(inside)
        both = sparse.hstack(parts, format="csr")
        return both[: x.size], both[x.size :]

    # Per group of springs: how they open, and their stiffness; the same for shear.
    joints, steel, samples = [], 0 * rock, (np.arange(60) + 0.5) / 60
    for bed, (i, x) in product(range(beds), enumerate(edges)):
        y = layer * bed + rounding + (layer - 2 * rounding) * samples
        (ux, uy), (vx, vy) = at((bed, i), x, y), at((bed, i - 1), x, y)
        k = 1000 * kn * (layer - 2 * rounding) / len(y)
        # The plane of symmetry halves the joint at midspan.
        joints.append((ux - vx, k if i else 2 * k, uy - vy, k if i else 0))
    for bed, i in (block for block in blocks if block[0]):
        x = edges[i] + (width := edges[i + 1] - edges[i]) * samples
        (ux, uy), (vx, vy) = at((bed, i), x, layer * bed), at((bed - 1, i), x, layer * bed)
        joints.append((uy - vy, 1000 * kn * width / len(x), ux - vx, 0))
        for x, axial, dowel in (bolt for bolt in bolts if edges[i] < bolt[0] <= edges[i + 1]):
            (ux, uy), (vx, vy) = (at((b, i), [x], layer * bed) for b in (bed, bed - 1))
            steel += axial * (uy - vy).T @ (uy - vy) + dowel * (ux - vx).T @ (ux - vx)

    opening, shear = (sparse.vstack([joint[i] for joint in joints]).tocsr() for i in (0, 2))
    normal, tangent = (np.repeat([joint[i] for joint in joints], len(samples)) for i in (1, 3))
    shut = np.ones(len(normal))
    for _ in range(30):
        springs = opening.T @ sparse.diags(normal * shut) @ opening
        springs += shear.T @ sparse.diags(tangent * shut) @ shear
        gap = opening @ spsolve((rock + steel + springs).tocsc(), load)
        before, shut = shut, gap < 0
        if (before != shut).sum() <= 1:
            break
    else:
        pytest.fail("the contacts were not found")
    force = (-normal * gap * shut).reshape(len(joints), -1).sum(axis=1)
    thrust = force[: beds * len(edges)].reshape(beds, -1)[:, -1].sum()
    return thrust / (WEIGHT * beds * layer * span / 2)


ROCK = {"poisson": 0.25, "unit_weight": 1000 * WEIGHT, "ucs": 30}
TWO_BEDS = ROCK | {"span": 4, "t": 0.8, "layer": 0.4, "E": 5, "spacing": 2, "kn": 10}


def test_bolts_take_thrust_from_the_abutments_and_the_message_says_so():
    bar, friction, expected = Bar(0.022, 0.19, 5000), math.tan(math.radians(20)), []
    for pitch in None, 2, 1, 0.5:
        places = np.arange(pitch / 2, 2, pitch) if pitch else ()
        bolts = [(x, bar.axial_stiffness / pitch, bar.dowel_stiffness / pitch) for x in places]
        expected.append(friction * thrust_over_shear(4, 0.4, 2, 2, 5, 10, bolts, rows=6))
        found = rockspan.jointed_roof(**TWO_BEDS, friction=20, bolt_spacing=pitch, mesh="coarse")
        # Friction between the beds, which the second model lacks, acts as a few more bolts.
        assert 0.93 < found.fs_sliding / expected[-1] < 1
    solid = friction * thrust_over_shear(4, 0.8, 1, 2, 5, 10, rows=6)
    assert (np.diff([*expected, solid]) < 0).all()
    assert expected[0] > 1 > expected[-1]
    assert found.status == "unstable"
    assert "More of these bolts lower the factor against sliding" in found.message


def test_bolts_that_yield_give_the_thrust_back():
    """With a shear Q between the beds, the thrust H on an arm z has Hz + Q × layer = the moment."""

    def roof(**bolts):
        return rockspan.jointed_roof(**TWO_BEDS, friction=45, mesh="coarse", **bolts)

    plain, weak = roof(), roof(bolt_spacing=1, bolt_capacity=0.004)
    moment, shear = WEIGHT * 0.8 * 4**2 / 8, 2 * 0.002
    assert weak.bolt_shear == pytest.approx(0.002, rel=0.01)
    assert weak.fs_sliding / plain.fs_sliding == pytest.approx(1 - shear * 0.4 / moment, abs=0.01)


@pytest.mark.parametrize(("E", "kn", "spacing"), [(2, 3.5, 1), (6, 9, 0.5)])
def test_fazaelis_chalk_and_potash_slide_unless_their_corners_are_rounded(E, kn, spacing):
    sharp, rounded = (
        math.tan(math.radians(30)) * thrust_over_shear(5, 1, 1, spacing, E, kn, rounding=rounding)
        for rounding in (0, 0.035)
    )
    found = rockspan.jointed_roof(5, 1, E, **ROCK, friction=30, spacing=spacing, kn=kn)
    assert found.fs_sliding == pytest.approx(sharp, rel=0.025)
    assert sharp < 1 < rounded
