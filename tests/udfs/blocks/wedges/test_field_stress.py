"""The boundary elements against closed forms, and what the stress does to a wedge."""

import numpy as np
import pytest
from pytest import approx

from rockspan.blocks.orientation import tunnel_axes
from rockspan.blocks.wedges.field_stress import FieldStress, StressField
from rockspan.blocks.wedges.judgement import judge
from rockspan.declarations.ranges.opening import read_section
from tests.udfs.blocks.wedges.cases import PENTAGON, SYMMETRIC, analysed, random_joints

FAR = np.array([10.0, 6.0, 2.0, 1.5, -1.0, 8.0])
PAIRS = [0, 1, 0, 0, 1, 2], [0, 1, 1, 2, 2, 2]


def stress_at(field, points):
    return field.at(points[..., None], np.eye(6), np.arange(6))


def kirsch(points, radius, far):
    """Kirsch's solution with shear along the axis, in polar form, turned back to x and y."""
    xx, yy, xy, xz, yz, zz = far
    a, turn = (radius / np.abs(points)) ** 2, points / np.abs(points)
    mean, skew = (xx + yy) / 2, ((xx - yy) / 2 + 1j * xy) / turn**2
    radial = mean * (1 - a) + skew.real * (1 - 4 * a + 3 * a * a)
    hoop = mean * (1 + a) - skew.real * (1 + 3 * a * a)
    deviator = ((radial - hoop) / 2 + 1j * skew.imag * (1 + 2 * a - 3 * a * a)) * turn**2
    along = (xz + 1j * yz) / turn
    along = (along.real * (1 - a) + 1j * along.imag * (1 + a)) * turn
    centre = (radial + hoop) / 2
    parts = [centre + deviator.real, centre - deviator.real, deviator.imag, along.real, along.imag]
    return np.stack([*parts, zz + 0.25 * (2 * centre - xx - yy)], axis=-1)


def tensors(stress):
    full = np.empty((*stress.shape[:-1], 3, 3))
    full[..., *PAIRS] = full[..., *PAIRS[::-1]] = stress
    return full


def test_the_stress_is_the_same_for_few_points_as_among_many():
    points = np.outer(np.geomspace(4, 50, 20), np.exp(1j * np.linspace(0, 7, 200)))
    field = StressField(read_section([["arch 6x5"]]), FAR)
    assert stress_at(field, points)[::5, ::9] == approx(stress_at(field, points[::5, ::9]))


def test_a_circle_has_kirschs_stresses():
    points = np.outer([2.5, 2.51, 2.6, 3, 4, 8, 50, 1e6], np.exp(1j * np.linspace(0, 7, 200)))
    field = StressField(read_section([["circle 5"]]), FAR)
    # Elements and interpolation: 1% of the greatest far-field stress.
    assert stress_at(field, points) == approx(kirsch(points, 2.5, FAR), abs=0.1)


def test_an_ellipse_has_the_stresses_of_inglis():
    field = StressField(read_section([["ellipse 8x3"]]), np.array([0, 1.0, 0, 0, 0, 0]))
    wall, crown = stress_at(field, np.array([4, 1.5j]))
    assert (wall[1], crown[0]) == approx((1 + 2 * 8 / 3, -1), rel=0.01)


@pytest.mark.parametrize("grid", [[["rectangle 6x4"]], [["arch 6x5"]], PENTAGON], ids=str)
def test_rock_behind_a_free_side_is_in_equilibrium(grid):
    section = read_section(grid)
    field, steps = StressField(section, FAR), (np.arange(400) + 0.5) / 400
    for side in range(3):
        start, end = section.point_at(
            section.distances[side] + section.lengths[side] * np.array([0.1, 0.8])
        )
        apex = (start + end) / 2 + 2 * section.normals[side]
        force = np.zeros(3)
        for a, b in ((start, apex), (apex, end)):
            normal = [(b - a).imag, -(b - a).real, 0]
            force += tensors(stress_at(field, a + steps * (b - a)).mean(axis=0)) @ normal
        # Each leg carries some 20 MN/m.
        assert force == approx(np.zeros(3), abs=0.2)


def test_the_field_is_turned_into_the_frame_of_the_tunnel():
    stress = FieldStress(vertical=5, major=10, minor=7, trend=30)
    assert stress.in_frame(tunnel_axes(30, 0)) == approx([7, 5, 0, 0, 0, 10])
    assert stress.in_frame(tunnel_axes(120, 0)) == approx([10, 5, 0, 0, 0, 7])
    assert stress.in_frame(tunnel_axes(30, 90)) == approx([7, 10, 0, 0, 0, 5])
    # The major stress now runs forward and to the right, and z points back.
    assert stress.in_frame(tunnel_axes(-15, 0)) == approx([8.5, 5, 0, -1.5, 0, 8.5])


def test_joint_forces_are_kirschs_stress_summed_over_each_face():
    rng, compared = np.random.default_rng(11), 0
    u, v = np.mgrid[0.3:120, 0.6:120].reshape(2, -1) / 120
    u, v = u[u + v < 1], v[u + v < 1]
    for traces in (None, (2, 6)) * 3:
        blocks = analysed(random_joints(rng, traces=traces), "circle 5").largest
        wedges = blocks.loaded(np.zeros(3), 0)
        forces = blocks.clamped(wedges, StressField(blocks.section, FAR), 0, ~blocks.at_end).grip
        means = forces / wedges.tan_friction / blocks.solids.joint_areas
        for w, joint in np.ndindex(means.shape):
            a, b = blocks.solids.corners[w, [joint - 1, joint - 2], :2] @ [1, 1j]
            points = blocks.solids.apex[w] + u * a + v * b
            stress = tensors(kirsch(points[np.abs(points) > 2.4996], 2.5, FAR))
            normal = wedges.normals[w, joint]
            # Twenty Gauss points a face: 2% of the greatest far-field stress.
            assert means[w, joint] == approx(
                np.maximum(stress @ normal @ normal, 0).mean(), abs=0.2
            )
            compared += 1
    assert compared > 60


def test_a_clamped_prism_meets_the_closed_form():
    """F = 2N tan φ cos θ / (W + 2N sin θ), with N integrated along a tangent to a circle."""
    ridge = [[70, 90, 35], [70, 270, 35], [90, 0, 35]]
    found = analysed(ridge, "circle 4", location="roof", stress="0.2 0.2 0.2")
    theta, length = np.radians(20), 2 * np.tan(np.radians(70))
    normal = 0.2 * (length - 4 * length / (4 + length**2))
    expected = 2 * normal * np.tan(np.radians(35)) * np.cos(theta)
    expected /= found.weight + 2 * normal * np.sin(theta)
    assert found.fs_with_stress[0] == approx(expected[0], rel=0.01)
    assert found.fs_clamped > 1
    assert not found.fs.any() and not found.fs_without_stress.any()


def test_stress_never_raises_the_design_factor_nor_takes_more_than_the_cohesion():
    rng, lowered, clamped = np.random.default_rng(12), 0, 0
    for _ in range(4):
        joints = random_joints(rng, cohesion=0.05)
        found = analysed(joints, "arch 6x5", stress="4 9 5 60")
        wedges = found.blocks[found.rows].loaded(np.array([0, -0.027, 0]), 0)
        upright = judge(found.blocks[found.rows], found.loads).toppling
        plain, least = np.minimum([wedges.factor(), wedges.slipped.factor()], upright)
        assert found.fs_without_stress == approx(plain)
        assert (least <= found.fs * (1 + 1e-9)).all() and (found.fs <= plain * (1 + 1e-9)).all()
        lowered += (found.fs < found.fs_without_stress).sum()
        clamped += (found.fs < found.fs_with_stress).sum()
    assert lowered and clamped


def test_a_roof_in_tension_is_not_clamped():
    joints = [[*row, 0.5, 1] for row in SYMMETRIC]
    assert analysed(joints, "circle 8", location="roof", stress="5 0 0").fs_clamped == 0
    assert analysed(joints, "circle 8", location="roof", stress="5 5 5").fs_clamped > 0.8


def test_water_at_the_field_stress_takes_the_clamping_away():
    case = {"joints": SYMMETRIC, "section": "circle 5", "location": "roof", "stress": "1 1 1"}
    assert analysed(**case).fs_clamped > 0.6
    assert analysed(**case, water_pressure=2).fs_clamped == 0
