"""Toppling, against linear programs of forces and moments, and moments against convex hulls."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import linprog
from scipy.spatial import ConvexHull, HalfspaceIntersection

import rockspan
from rockspan.blocks.wedges.faces import Faces
from rockspan.blocks.wedges.judgement import judge
from tests.udfs.blocks.wedges.cases import SECTIONS, analysed, random_joints
from tests.udfs.blocks.wedges.test_geometry import prism_of

TIPS = ("65 70 35 0.02; 20 60 35 0.02; 55 290 35 0.02", "rectangle 6x6", 0, 0, 27)


def wrench(force, point):
    return np.r_[force, np.cross(point, force)]


def contacts(normals, corners):
    """Each joint's normal at each corner of its face, the apex being the origin."""
    return [
        (j, n, x) for j, n in enumerate(normals) for x in (np.zeros(3), *np.delete(corners, j, 0))
    ]


def least_support(reactions, load, support):
    """The least multiple of `support` with which non-negative reactions balance the load."""
    found = linprog(
        [1] + [0] * len(reactions), A_eq=np.transpose([support, *reactions]), b_eq=-load
    )
    return found.fun if found.status == 0 else np.inf


def flat_wedges(seed, cases, **loads):
    """Tetrahedra, whose centroids are the means of their corners, scaled to about 1 m and 1 MN."""
    rng = np.random.default_rng(seed)
    for _ in range(cases):
        found = analysed(random_joints(rng), "rectangle 6x6", plunge=rng.uniform(-20, 20), **loads)
        blocks = found.largest[np.ptp(found.largest.solids.sides, axis=1) == 0]
        judged = judge(blocks, found.loads)
        for i, corners in enumerate(blocks.solids.corners):
            weight, corners = 0.027 * blocks.solids.volume[i], corners / np.abs(corners).max()
            pressure = wrench(blocks.face[i] / weight, corners.mean(axis=0))
            load = wrench(-found.loads.up, corners.sum(axis=0) / 4) - found.loads.water * pressure
            yield judged[np.array([i])], blocks.pyramids.normals[i], corners, load, pressure


@pytest.mark.parametrize("water", [0, 0.003])
def test_a_hinged_wedge_needs_the_support_that_a_linear_program_finds(water):
    """The hinge takes any force, and the joints only push."""
    toppled = 0
    for judged, normals, corners, load, pressure in flat_wedges(20, 15, water_pressure=water):
        pushes = [wrench(n, x) for _, n, x in contacts(normals, corners)]
        for edge in range(3):
            ends = np.delete(corners, edge, 0)
            pins = [wrench(f, x) for x in ends for f in np.vstack([np.eye(3), -np.eye(3)])]
            needed = least_support(pushes + pins, load, pressure)
            work = judged.loaded.restraint
            driving, per_pressure = work.driving[0, edge], work.per_pressure[0, edge]
            assert (driving / per_pressure if driving else 0) == approx(needed, rel=1e-5, abs=1e-9)
            toppled += needed > 1e-9
    assert toppled >= 8


def test_no_wedge_passes_that_has_no_equilibrium_and_none_turns_on_a_corner_that_could_hold_it():
    passed = cornered = 0
    for judged, normals, corners, load, _ in flat_wedges(21, 40):
        nothing, touching = np.zeros(6), contacts(normals, corners)
        if judged.design()[0] > 1.02:  # A cone of 16 sides is 2% narrow.
            tan, turns = judged.loaded.bare.tan_friction[0], np.exp(1j * np.pi * np.arange(16) / 8)
            across = [np.linalg.svd([n])[2][1:] for n in normals]
            cones = [
                wrench(n + tan[j] * np.array([turn.real, turn.imag]) @ across[j], x)
                for j, n, x in touching
                for turn in turns
            ]
            assert least_support(cones, load, nothing) < np.inf
            passed += 1
        for corner in corners[judged.loaded.restraint.driving[0, 3:] > 0]:
            pin = [wrench(f, corner) for f in np.vstack([np.eye(3), -np.eye(3)])]
            pushes = [wrench(n, x) for _, n, x in touching]
            assert least_support(pushes + pin, load, nothing) == np.inf
            cornered += 1
    assert passed > 30 and cornered


def test_a_wedge_that_cannot_slide_tips_out_of_the_wall():
    found = rockspan.wedge(*TIPS, target_fs=1.5)
    assert (found.least_fs, found.status) == (0, "unstable")
    assert (found.mode[0], found.location[0]) == ("toppling", "right")
    assert found.volume[0] == approx(2.2, abs=0.005)
    assert "right wedge of 2.2 m³ (J1, J2, J3) can topple" in found.message
    assert rockspan.wedge_fs(*TIPS, support_pressure=found.max_support) == approx(1.5)
    assert rockspan.wedge_simulate(*TIPS, samples=1).max_volume == approx(found.volume[0])
    rough = (TIPS[0].replace("35 0.02", "75"), *TIPS[1:])
    assert rockspan.wedge_simulate(*rough, samples=1, location="right").pf == 1


def test_a_flat_prism_swings_on_its_far_edge():
    """Between joints at 20° and 60° its weight is off the middle of its face."""
    joints = [[20, 90, 40], [60, 270, 40], [90, 0, 40]]
    found = analysed(joints, "rectangle 6x4", location="roof")
    tan = np.tan(np.radians([20, 60]))
    height = 6 / (1 / tan).sum()
    arm = (6 + height / tan[0]) / 3
    assert found.max_support == approx(0.027 * 3 * height * arm / (6 * 3))


def first_moment(halfspaces):
    a, b = halfspaces[:, :3], halfspaces[:, 3]
    ball = linprog([0, 0, 0, -1], np.column_stack([a, np.ones(len(a))]), -b, bounds=(None, None))
    hull = ConvexHull(HalfspaceIntersection(halfspaces, ball.x[:3]).intersections)
    cones = hull.points[hull.simplices] - ball.x[:3]
    volumes = np.abs(np.linalg.det(cones)) / 6
    return volumes @ (cones.sum(axis=1) / 4 + ball.x[:3])


@pytest.mark.parametrize("section", SECTIONS[:3])
def test_the_moments_of_a_bent_wedge(section):
    """The wedge is its pyramid up to the far wall, less the part in the opening. By Gauss, the
    moment of a pressure on its face is −½∮r² dr round the traces, here of the same polygon.
    """
    blocks = analysed(random_joints(np.random.default_rng(22)), section, 20, 10).largest
    faces, points = Faces(blocks), blocks.section.corners[: blocks.section.sides]
    for i, normals in enumerate(blocks.pyramids.normals):
        corners, pyramid = points - blocks.solids.apex[i], np.column_stack([-normals, np.zeros(3)])
        outer, inner = (
            first_moment(np.vstack([pyramid, prism_of(hull)]))
            for hull in (np.append(corners, 0), corners)
        )
        assert faces.volume_moment[i] == approx(outer - inner, rel=1e-6, abs=1e-7)

        moment, area = np.zeros((2, 3))
        for j, n in enumerate(normals):
            a, b = (j + 1) % 3, (j + 2) % 3
            low, high = blocks.solids.sides[i, [a, b]]
            passed = range(low + 1, high + 1) if high > low else range(low, high, -1)
            between = blocks.section.corners[list(passed)] - blocks.solids.apex[i]
            path = [[p.real, p.imag, -(n[0] * p.real + n[1] * p.imag) / n[2]] for p in between]
            path = np.array([blocks.solids.corners[i, a], *path, blocks.solids.corners[i, b]])
            p, q = path[:-1], path[1:]
            moment -= (p * p + p * q + q * q).sum(axis=1) @ (q - p) / 6
            area += np.cross(p, q).sum(axis=0) / 2
        moment *= np.sign(area @ blocks.face[i])
        assert faces.pressure_moment[i] == approx(moment, rel=1e-6, abs=1e-7)


def test_the_worst_wedge_is_named_before_a_lesser_that_topples():
    joints = [[55, 20, 32, 0, 8], [70, 140, 35, 0, 8], [60, 265, 30, 0, 8]]
    found = rockspan.wedge(joints, "arch 6x6", 40, 0, 26.5, seismic=0.1)
    assert found.message.startswith(f"The worst is the roof wedge of {found.volume[0]:.3g} m³")
    assert "can topple" in found.message
