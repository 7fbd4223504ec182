"""The least factor and greatest volumes of wedges whose apexes are strewn through the rock, and
then about the best so far. It shares the solver's measures and equilibrium, which other tests
check, but nothing of its search.
"""

from dataclasses import replace

import numpy as np

from rockspan.blocks.wedges.blocks import blocks_of, fans_of
from rockspan.blocks.wedges.judgement import judge
from rockspan.blocks.wedges.toppling import turns_of


def _faces(found, pyramids, apex):
    """The ends of each face; and whether its three edges meet the opening, and its traces fit."""
    section, triples = found.largest.section, found.largest.triples
    seen = (section.corners[: section.sides] - apex[:, None]).conj()
    sides = [(seen * ray[:, None]).imag for ray in pyramids.rays.T]
    hits = np.all([(side.min(axis=1) < 0) & (side.max(axis=1) > 0) for side in sides], axis=0)
    first, last = pyramids.first[:, None], pyramids.last[:, None]
    reach, side = section.meet(apex[:, None], pyramids.rays, first, last)
    corners = pyramids.edges * reach[..., None]
    traces = np.linalg.norm(corners[:, [1, 2, 0]] - corners[:, [2, 0, 1]], axis=-1)
    fits = hits & (reach > 0).all(axis=1) & (traces <= triples.traces[pyramids.triple]).all(axis=1)
    beyond = np.abs(apex[:, None] + reach * pyramids.rays - section.corners[side])
    along = section.distances[side] + beyond
    return along.min(axis=1), along.max(axis=1), fits


def _wedges(found, pyramids, apex):
    low, high, fits = _faces(found, pyramids, apex)
    pyramids, triples = pyramids[fits], found.largest.triples
    shapes = fans_of(triples, pyramids, found.largest.section).over(low[fits], high[fits])
    return blocks_of(triples, pyramids, shapes)[shapes.volume > max(found.smallest, 1e-9)]


def _strewn(rng, count, found):
    section, whole = found.largest.section, found.worst.search.pyramids
    pyramids = whole[np.repeat(np.arange(len(whole.triple)), count)]
    # Back from a point of the face, along a mix of the edges: half of them as far as they can go.
    face = rng.uniform(section.distances[pyramids.first], section.distances[pyramids.last])
    back = (rng.dirichlet([1] * 3, len(face)) * pyramids.rays).sum(axis=1)
    face, back, far = section.point_at(face), back / np.abs(back), np.full(len(face), 1e-4)
    for step in 10 ** (4 / 2 ** np.arange(13)):
        far *= np.where(_faces(found, pyramids, face - back * far * step)[2], step, 1)
    far *= np.where(rng.random(len(far)) < 0.5, 1, rng.random(len(far)) ** 2 + 1e-3)
    return _wedges(found, pyramids, face - back * far)


def _best(rng, count, found, score, rounds):
    """The wedges at the end, and their scores."""
    blocks = _strewn(rng, count, found)
    scores = score(blocks)
    for _ in range(rounds):
        order = np.lexsort([scores, blocks.pyramids.identity])
        identity = blocks.pyramids.identity[order]
        best = order[np.arange(len(order)) - identity.searchsorted(identity) < 3]
        blocks, scores = blocks[best], scores[best]
        near = blocks[np.repeat(np.arange(len(best)), count // 20)]
        size = np.abs(near.solids.corners[..., :2]).max(axis=(1, 2))
        step = size * 10 ** rng.uniform(-3, -0.5, len(size)) * np.exp(7j * rng.random(len(size)))
        near = _wedges(found, near.pyramids, near.solids.apex + step)
        blocks, scores = blocks.followed_by(near), np.append(scores, score(near))
    return blocks, scores


def least_factor(rng, count, found, rounds=4):
    """With its wedge. `count` apexes are tried for each pyramid."""
    blocks, scores = _best(rng, count, found, lambda b: judge(b, found.loads).design(12), rounds)
    return scores.min(initial=np.inf), blocks[np.argsort(scores)[:1]]


def greatest_volumes(rng, count, found, rounds=6):
    """By the identity of each pyramid."""
    blocks, scores = _best(rng, count, found, lambda blocks: -blocks.solids.volume, rounds)
    identity = blocks.pyramids.identity
    return {i: -scores[identity == i].min() for i in np.unique(identity)}


def single_bolts(blocks, i, bolts, steps):
    """The heads, directions and forces of the bolts at every offset of the grid, each followed to
    its joint. Those of one offset are `steps` apart on both axes.
    """
    section, normals = blocks.section, blocks.pyramids.normals[i]
    z = blocks.solids.corners[i, :, 2]
    around = np.arange(blocks.solids.low[i] + 1e-4, blocks.solids.high[i], bolts.around / steps)
    along = np.arange(min(z.min(), 0), max(z.max(), 0), bolts.along / steps)
    point = section.point_at(around) - blocks.solids.apex[i]
    outward = -1j * (section.point_at(around + 1e-7) - section.point_at(around)) / 1e-7
    heads = np.stack(np.broadcast_arrays(point.real[:, None], point.imag[:, None], along), axis=-1)
    ways = np.stack([outward.real, outward.imag, 0 * around], axis=-1)[:, None]
    clear, closing = heads @ normals.T, -ways @ normals.T
    inside = np.where(closing > 0, clear / closing, np.inf).min(axis=-1)
    beyond = bolts.length - inside
    force = np.minimum(bolts.capacity, bolts.plate) * (beyond > 0)
    if not np.isnan(bolts.bond):
        force = np.clip(
            np.minimum(bolts.bond * beyond, bolts.plate + bolts.bond * inside), 0, bolts.capacity
        )
    force *= (clear >= 0).all(axis=-1) & (outward.imag > -(0.5**0.5))[:, None]
    return heads, ways, force


def recounted(wedge, loads, steps=128):
    """The factor of one wedge in a level tunnel at the worst offset, from its single bolts."""
    judged = judge(wedge, replace(loads, bolts=None)).loaded
    heads, ways, force = single_bolts(wedge, 0, loads.bolts, steps)
    offset = np.add.outer(np.arange(len(heads)) % steps * steps, np.arange(len(heads[0])) % steps)

    def at_each_offset(movement):
        """The force of the bolts, and their work against the movement."""
        against = np.maximum(-(movement * ways).sum(axis=-1), 0)
        used = force * against / np.linalg.norm(movement, axis=-1)
        parts = *(used * way for way in ways.transpose(2, 0, 1)), used * against
        return np.transpose([np.bincount(offset.ravel(), p.ravel(), steps**2) for p in parts])

    bare, factor = judged.bare, np.inf
    if np.isfinite(bare.factor()[0]):
        held = at_each_offset(bare.unbalanced(bare.worst_load, bare.own_motion)[0, 0])[:, :3]
        factor = replace(bare[np.zeros(len(held), int)], support=judged.held + held).factor(1, 12)
    turns = turns_of(wedge, np.outer(judged.weight, loads.acceleration), -loads.water * wedge.face)
    for way, velocity, spin in zip(turns.way, turns.velocity, turns.spin, strict=True):
        if driving := judged.restraint.driving[0, way]:
            work = at_each_offset(velocity + np.cross(spin, heads))[:, 3]
            factor = np.minimum(factor, (judged.restraint.holding[0, way] + work) / driving)
    return np.min(factor)
