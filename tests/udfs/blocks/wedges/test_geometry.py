"""Sizes of wedges, against closed forms and scipy's intersection of half-spaces."""

from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import linprog
from scipy.spatial import ConvexHull, HalfspaceIntersection

from rockspan.blocks.wedges.pyramids import PLACES
from rockspan.blocks.wedges.sizing import QUICK, THOROUGH, greatest_volume, largest
from tests.udfs.blocks.wedges.cases import (
    PENTAGON,
    SECTIONS,
    SYMMETRIC,
    analysed,
    random_joints,
    upward_normal,
)
from tests.udfs.blocks.wedges.scan import greatest_volumes

ROOT3 = 3**0.5
RIDGE = [[60, 90, 30], [60, 270, 30], [90, 0, 30]]


def polytope(halfspaces):
    """The volume where a·x + b <= 0 for every row, and the area of the face on each row."""
    a, b = halfspaces[:, :3], halfspaces[:, 3]
    ball = linprog([0, 0, 0, -1], np.column_stack([a, np.ones(len(a))]), -b, bounds=(None, None))
    hull = ConvexHull(HalfspaceIntersection(halfspaces, ball.x[:3]).intersections)
    p, q, r = hull.points[hull.simplices].transpose(1, 0, 2)
    triangles = np.linalg.norm(np.cross(q - p, r - p), axis=1) / 2
    on = (hull.equations[:, :3] @ a.T).argmax(axis=1)
    return hull.volume, np.bincount(on, triangles, len(a))


def prism_of(points):
    sides = ConvexHull(np.column_stack([points.real, points.imag])).equations
    return np.insert(sides, 2, 0, axis=1)


def by_half_spaces(normals, apex, section):
    """A wedge is not convex: it is its pyramid up to the far wall, less the part in the opening."""
    corners = section.corners[: section.sides] - apex
    pyramid = np.column_stack([-normals, np.zeros(3)])
    outer, outer_faces = polytope(np.vstack([pyramid, prism_of(np.append(corners, 0))]))
    opening = prism_of(corners)
    inner, inner_faces = polytope(np.vstack([pyramid, opening]))
    face = inner_faces[3:][opening[:, 3] > 0].sum()
    return outer - inner, (outer_faces[:3] - inner_faces[:3]), face


@pytest.mark.parametrize("traces", [None, (1, 8)])
@pytest.mark.parametrize("section", SECTIONS, ids=str)
def test_volumes_and_areas_agree_with_half_space_intersection(section, traces):
    rng = np.random.default_rng(1)
    compared = 0
    for _ in range(4):
        joints = random_joints(rng, traces=traces)
        blocks = analysed(joints, section, rng.uniform(0, 360), rng.uniform(-90, 90)).largest
        found = blocks.solids
        for i, normals in enumerate(blocks.pyramids.normals):
            volume, areas, face = by_half_spaces(normals, found.apex[i], blocks.section)
            # The reference is a difference of volumes that may be a million times the wedge's.
            assert found.volume[i] == approx(volume, rel=1e-7, abs=1e-9)
            assert found.joint_areas[i] == approx(areas, rel=1e-7, abs=1e-8)
            assert found.face_area[i] == approx(face, rel=1e-7, abs=1e-8)
            compared += 1
    assert compared >= 8


def test_a_flat_roof_has_the_tetrahedron_that_just_spans_it():
    """From compass readings to the volume, with nothing of the solver's."""
    rng = np.random.default_rng(2)
    compared = 0
    for _ in range(60):
        joints, trend = random_joints(rng), rng.uniform(0, 360)
        poles = np.array([upward_normal(*row[:2]) for row in joints])
        corners = np.array([np.cross(a, b) for a, b in combinations(poles, 2)])
        corners /= -corners[:, 2:]
        across = corners @ [np.cos(np.radians(trend)), -np.sin(np.radians(trend)), 0]
        if across.min() < 0 < across.max():  # Otherwise it reaches down a wall.
            hull = ConvexHull(np.vstack([[0, 0, 0], corners * 6 / np.ptp(across)]))
            found = analysed(joints, "rectangle 6x4", trend, location="roof")
            row = np.abs(found.volume - hull.volume).argmin()
            assert found.volume[row] == approx(hull.volume)
            assert found.height[row] == approx(6 / np.ptp(across))
            assert found.face_area[row] == approx(3 * hull.volume / found.height[row])
            compared += 1
    assert compared > 20


def test_every_removable_pyramid_is_found_and_reaches_both_tangents():
    rng = np.random.default_rng(3)
    for _ in range(25):
        blocks = analysed(random_joints(rng), PENTAGON, 0, rng.uniform(-90, 90)).largest
        section, poles = blocks.section, blocks.triples.poles[0]
        sides = prism_of(section.corners[: section.sides])[:, :3]
        # Shi's theorem: the pyramid has no direction that stays on the rock's side of some face.
        removable = {
            signs
            for signs in product((1, -1), repeat=3)
            if (sides @ np.linalg.inv(poles * np.array(signs)[:, None]) < 0).all(axis=1).any()
        }
        whole = blocks.pyramids.whole
        found = np.rint((blocks.pyramids.normals[whole] * poles).sum(axis=-1)).tolist()
        assert sorted(map(tuple, found)) == sorted(removable)
        for apex, rays in zip(blocks.solids.apex[whole], blocks.pyramids.rays[whole], strict=True):
            seen, edges = np.angle((section.corners - apex) / rays[0]), np.angle(rays / rays[0])
            assert (edges.min(), edges.max()) == approx((seen.min(), seen.max()), abs=1e-9)


def test_three_equal_joints_cut_a_regular_pyramid():
    found = analysed(SYMMETRIC, "rectangle 6x4", location="roof")
    # The base is an equilateral triangle with the span for its altitude; its inradius is 2 m.
    area, height = 36 / ROOT3, 2 * ROOT3
    assert found.face_area == approx([area])
    assert found.height == approx([height])
    assert found.volume == approx([area * height / 3])
    assert found.weight == approx([0.027 * 24])


def test_a_wedge_shrinks_in_proportion_until_its_trace_fits():
    joints = [[60, 30, 30, 0, 100], [60, 150, 30, 0, 2], [60, 270, 30]]
    side = 12 / ROOT3
    assert analysed(joints, "rectangle 6x4", location="roof").volume == approx(24 * (2 / side) ** 3)


@pytest.mark.parametrize("section", SECTIONS, ids=str)
def test_no_trace_is_too_long_and_a_shrunk_wedge_uses_one_whole(section):
    rng = np.random.default_rng(4)
    for _ in range(25):
        joints = random_joints(rng, traces=(0.05, 12))
        blocks = analysed(joints, section, rng.uniform(0, 360), rng.uniform(-20, 20)).largest
        corners, pyramids = blocks.solids.corners, blocks.pyramids
        traces = np.linalg.norm(corners[:, [1, 2, 0]] - corners[:, [2, 0, 1]], axis=-1)
        used = (traces / [row[4] for row in joints]).max(axis=1)
        ends = blocks.solids.apex[:, None] + corners[..., 0] + 1j * corners[..., 1]
        spans = [
            np.abs(ends - blocks.section.corners[tangent, None]).min(axis=1) < 1e-7
            for tangent in (pyramids.first, pyramids.last)
        ]
        assert (used < 1 + 1e-8).all()
        assert ((used > 1 - 1e-8) | (spans[0] & spans[1])).all()


def test_a_pyramid_that_wraps_round_a_corner_is_listed_at_both_places():
    # One pyramid's edges all run down and to the east: it opens on the roof and the west wall.
    joints = [[20, 90, 30], [60, 60, 30], [60, 120, 30]]
    found = analysed(joints, "rectangle 6x4")
    pyramids = found.largest.pyramids
    down_east = ((pyramids.edges[..., 0] > 0) & (pyramids.edges[..., 1] < 0)).all(axis=1)
    assert sorted(np.take(PLACES, found.largest.place[down_east])) == ["left", "roof"]
    assert pyramids.whole[down_east].sum() == 1


@pytest.mark.parametrize("section", ["rectangle 6x4", "arch 6x5", "circle 5"])
def test_each_place_has_a_wedge_and_location_only_filters(section):
    rng = np.random.default_rng(5)
    for _ in range(3):
        joints, trend = random_joints(rng, traces=(2, 9)), rng.uniform(0, 360)
        everywhere = analysed(joints, section, trend)
        for place in ("roof", "left", "right", "floor"):
            there = analysed(joints, section, trend, location=place)
            assert there.count > 0
            assert there.volume == approx(everywhere.volume[np.array(everywhere.location) == place])


def test_left_is_the_wall_on_the_left_when_looking_along_the_trend():
    # J3 dips west, so it undercuts the east wall.
    for trend, wall in ((0, "right"), (180, "left")):
        assert analysed(SYMMETRIC, "rectangle 6x4", trend, location=wall).mode == ["sliding on J3"]


def test_plunge_is_positive_downward():
    # The line of J1 and J2 plunges to the north, at 30°.
    dip = np.degrees(np.arctan(np.tan(np.radians(30)) / np.cos(np.radians(60))))
    joints = [[dip, 60, 30], [dip, 300, 30], [80, 180, 30]]
    assert analysed(joints, "circle 5", 0, 30).parallels.along_axis == "J1 and J2"
    assert analysed(joints, "circle 5", 180, -30).parallels.along_axis == "J1 and J2"
    assert not analysed(joints, "circle 5", 0, -30).parallels.along_axis


def test_every_three_of_five_sets_are_tried():
    joints = random_joints(np.random.default_rng(6), 5, cohesion=0.02, traces=(3, 9))
    found = analysed(joints, "arch 6x5", 25, 5)
    for rows in combinations(range(5), 3):
        alone = analysed([joints[i] for i in rows], "arch 6x5", 25, 5)
        same = np.array(found.joints) == ", ".join(f"J{i + 1}" for i in rows)
        assert found.volume[same] == approx(alone.volume)
        assert found.fs[same] == approx(alone.fs)
    assert sorted(found.fs.round(6)) == found.fs.round(6).tolist()


def test_two_joints_along_the_axis_cut_a_prism():
    per_metre = analysed(RIDGE, "rectangle 6x4", location="roof")
    assert per_metre.volume == approx([6 * 3 * ROOT3 / 2])
    assert per_metre.face_area == approx([6])
    assert per_metre.mode == ["falling"]
    limited = [[60, 90, 30, 0, 10], [60, 270, 30, 0, 7], [90, 0, 30, 0, 2]]
    assert analysed(limited, "rectangle 6x4", location="roof").volume == approx([ROOT3 * 7])


def test_a_prism_on_a_circle_lies_between_two_tangents():
    found = analysed(RIDGE, "circle 5", location="roof")
    # The circle is a polygon of 180 sides, which is within 0.1% in these.
    assert found.volume[0] == approx(2.5**2 * (ROOT3 - np.pi / 3), rel=1e-3)
    assert found.face_area[0] == approx(5 * np.pi / 3, rel=0.02)  # a side more or less at each end
    assert found.height[0] == approx(2.5, rel=1e-3)


def test_upright_and_level_joints_cut_a_corner_from_a_circle():
    found = analysed([[0, 0, 30], [90, 45, 30], [90, 135, 30]], "circle 2", location="roof")
    # At x from the corner's upright edge the block is 2x long, and 1 − √(1 − (1 − x)²) high.
    assert found.largest.solids.volume == approx([5 / 3 - np.pi / 2] * 2, rel=5e-3)
    assert set(found.mode) == {"falling"}


@pytest.mark.parametrize("section", ["rectangle 6x4", "arch 6x5", PENTAGON], ids=str)
def test_a_joint_along_the_axis_is_the_limit_of_its_neighbours(section):
    def volumes(turn):
        # A slight turn may give birth to a speck.
        joints = [[55, 90 + turn, 30], [60, 200, 30], [70, 320, 30]]
        found = analysed(joints, section, min_volume=1e-6)
        return [*np.sort(found.largest.solids.volume), found.max_support]

    for turn in (1e-9, -1e-7, 1e-5, -1e-3):
        assert volumes(turn) == approx(volumes(0), rel=1e-3)


@settings(max_examples=4)
@given(
    dips=st.lists(st.sampled_from([0, 30, 45, 60, 90]), min_size=3, max_size=3),
    first=st.sampled_from([0, 45, 90]),
    gaps=st.sampled_from([(0, 90, 180), (0, 120, 240), (0, 45, 90), (0, 60, 300), (0, 70, 215)]),
    plunge=st.sampled_from([0, 0, 0, 30, 45, 90, -90]),
    trace=st.sampled_from([None, 3]),
    section=st.sampled_from(SECTIONS),
    turn=st.floats(0, 360),
)
def test_turning_joints_tunnel_and_stress_together_changes_nothing(
    dips, first, gaps, plunge, trace, section, turn
):
    """With round numbers, so that joints and their lines often lie along the axis or a wall."""
    poles = [upward_normal(dip, gap) for dip, gap in zip(dips, gaps, strict=True)]
    if abs(np.linalg.det(poles)) < 1e-3:
        dips = [20, 90, 70]

    def table(turn):
        joints = [
            [dip, (first + gap + turn) % 360, 32, 0.01, trace]
            for dip, gap in zip(dips, gaps, strict=True)
        ]
        stress = [[3, 6, 4, turn]]
        found = analysed(joints, section, turn, plunge, stress=stress, support_pressure=0.004)
        numbers = [found.volume, found.face_area, found.height, found.support_required]
        numbers += [1 / (1 + found.fs), 1 / (1 + found.fs_with_stress)]
        return found.location, found.mode, found.parallels, np.array(numbers)

    *words, numbers = table(0)
    *turned_words, turned = table(turn)
    assert np.isfinite(numbers).all()
    assert turned_words == words
    assert turned == approx(numbers, rel=1e-6, abs=1e-9)


def test_a_shrunk_wedge_is_within_1_percent_of_the_largest_that_a_scan_of_apexes_finds():
    rng, shares = np.random.default_rng(14), {THOROUGH: [], QUICK: []}
    for section in SECTIONS * 2:
        found = analysed(random_joints(rng, traces=(1, 8)), section)
        search, scanned = found.worst.search, greatest_volumes(rng, 150, found, rounds=3)
        bounds = greatest_volume(search.fans)
        for effort in shares:
            volumes = largest(search.fans, effort).volume
            assert (volumes <= bounds * (1 + 1e-9)).all()
            pairs = zip(search.pyramids.identity, volumes, strict=True)
            shares[effort] += [volume / scanned[i] for i, volume in pairs if i in scanned]
    thorough, quick = np.sort(list(shares.values()))
    assert len(thorough) > 40 and thorough[0] > 0.99
    assert np.median(thorough) < 1.01  # or the scan would be too poor to tell
    # That of a long simulation may miss the higher of two peaks.
    assert quick[0] > 0.95 and quick[1] > 0.99


def test_a_chip_on_a_corner_of_a_cavern_keeps_its_digits():
    joints = [[89.9999, 0, 30], [0, 0, 30], [45, 89.99, 30, 0, 0.01]]
    found = analysed(joints, "circle 500")
    assert found.volume == approx(found.face_area * found.height / 3, rel=0.5, abs=0)
