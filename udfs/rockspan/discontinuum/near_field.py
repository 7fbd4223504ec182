"""The part of a large model where joints open and slip, with the rest condensed onto its rim.

Away from an opening every joint stays shut and stuck, so the rock there is one linear spring. The
many steps that loose blocks take to settle then cost only as much as the part they lie in.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse

from rockspan.arrays import Array, Mask
from rockspan.discontinuum.assembly import Rock
from rockspan.discontinuum.balance import Balance, Stage
from rockspan.discontinuum.mesh import Mesh
from rockspan.discontinuum.model import Model, State, factored
from rockspan.discontinuum.plane import Indices, Points

# The part is so many rings of blocks wider than the joints that carry this share of their strength.
_RINGS, _NEARLY = 2, 0.9
# It pays if a step then costs under this share of the whole's. A step's cost goes by the nodes, and
# by the square of those on the rim, of which so many pairs count as one.
_MOST_COST, _PAIRS = 0.5, 25
# Under so many nodes a step's cost is mostly fixed.
LEAST_NODES = 4000
_PER_SPRING = ("force", "elastic", "normal", "slip", "slipping", "ever_open")


def near_field(balance: Balance, known: "NearField | None") -> "NearField | None":
    """The `known` one if it still holds, or else a new one. None if that would save too little."""
    model = balance.model
    if len(model.mesh.nodes) < LEAST_NODES or model.is_part:
        return None
    if known and not (balance.giving(1) & ~known.within).any():
        return known
    giving, nodes = balance.giving(_NEARLY), np.zeros(len(model.mesh.nodes), bool)
    nodes[model.springs.left[giving]] = True
    nodes[model.mesh.boundary.left[model.free[model.at_boundary]]] = True
    elements = _grown(model, nodes)
    for _ in range(_RINGS):
        inner, elements = elements, _grown(model, _nodes(model.mesh, elements))
    cost = _nodes(model.mesh, elements).sum() + _rim(model, elements).sum() ** 2 / _PAIRS
    if not 0 < cost < _MOST_COST * len(nodes):
        return None
    return NearField(model, elements, _springs(model, inner))


class NearField(Model):
    """These `elements` of the `whole`. It holds while no spring gives but those `within`."""

    is_part = True

    def __init__(self, whole: Model, elements: Mask, within: Mask) -> None:
        self.within, self._springs = within, _springs(whole, elements)
        near, rim = _nodes(whole.mesh, elements), _rim(whole, elements)
        self._nodes, self._blocks = np.flatnonzero(near), np.unique(whole.mesh.block[near])
        number, mesh = np.cumsum(near) - 1, whole.mesh.part(elements)
        springs = whole.springs[np.flatnonzero(self._springs)]
        springs = replace(springs, left=number[springs.left], right=number[springs.right])
        rock = _Embedded(mesh, *whole.rock.material(self._blocks))
        super().__init__(mesh, rock, springs, whole.fixed[near], whole.reach)
        self.free, self.chips = whole.free[self._blocks], whole.chips[self._blocks]
        self.slight, self.outer = whole.slight[self._blocks], ~within[self._springs]
        self.loosens = self.free & (np.bincount(mesh.block, rim[near], mesh.blocks) == 0)

        # With the rim eliminated last, the last rows of the factors are its condensed stiffness.
        order = whole.mass.order
        self._far = order[~near[order // 2]]
        self._rim, self._own_rim = _axes(rim), _axes(rim[near])
        order = np.append(self._far, self._rim)
        stiffness = whole.bonded(np.zeros(len(near), complex))
        self._factors = factored(stiffness[order][:, order], "NATURAL")
        last = self._factors.U[:, len(self._far) :][len(self._far) :].toarray()
        self._condensed: Array = last.T @ (last / last.diagonal()[:, None])
        own = self.bonded(np.zeros(len(mesh.nodes), complex))[self._own_rim][:, self._own_rim]
        rock.embed(self._own_rim, self._condensed - own.toarray())

    def cut_out(self, balance: Balance) -> tuple[State, Stage]:
        """The part's share of the state that `balance` starts from, and of its stage."""
        start, stage = balance.start, balance.stage
        state = replace(
            start,
            u=start.u[self._nodes],
            lost=start.lost[self._blocks],
            mass=None,
            near=None,
            **{name: getattr(start, name)[self._springs] for name in _PER_SPRING},
        )
        part = replace(
            stage,
            load=stage.load[self._nodes],
            held=None if stage.held is None else stage.held[self._springs],
            fatal=None if stage.fatal is None else stage.fatal[self._blocks],
        )
        residual = balance.residual(start.u, 1)
        missing = residual[self._nodes] - Balance(self, state, part).residual(state.u, 1)
        bearing = np.zeros_like(missing)
        bearing.view(float)[self._own_rim] = missing.view(float)[self._own_rim] + self._passed_on(
            residual
        )
        return state, replace(part, bearing=bearing)

    def put_back(self, balance: Balance, part: State) -> State:
        """The whole, once its far field has followed the part from where `balance` starts."""
        u, lost = balance.start.u.copy(), balance.lost.copy()
        residual = balance.residual(u, 1)
        moved = (part.u - u[self._nodes]).view(float)[self._own_rim]
        on_rim = self._condensed @ moved - self._passed_on(residual)
        u.view(float)[self._far] += self._moves(residual, on_rim)[: len(self._far)]
        u[self._nodes], lost[self._blocks] = part.u, part.lost
        balance.residual(u, 1)
        whole = balance.state(u)
        for name in _PER_SPRING:
            getattr(whole, name)[self._springs] = getattr(part, name)
        return replace(whole, lost=lost, near=self)

    def _moves(self, residual: Points, on_rim: Array) -> Array:
        return self._factors.solve(np.append(residual.view(float)[self._far], on_rim))

    def _passed_on(self, residual: Points) -> Array:
        """What the far field's forces out of balance come to at the rim."""
        moves = self._moves(residual, np.zeros(len(self._rim)))
        return np.asarray(self._condensed @ moves[len(self._far) :])


class _Embedded(Rock):
    """Rock that the far field holds at some of its nodes' x and y."""

    _axes: Indices = np.empty(0, np.intp)
    _support: Array = np.empty((0, 0))

    def embed(self, axes: Indices, support: Array) -> None:
        self._axes, self._support = axes, support

    def forces(self, u: Points) -> Points:
        forces = super().forces(u)
        forces.view(float)[self._axes] += self._support @ u.view(float)[self._axes]
        return forces

    def stiffness(self, u: Points, spin: float = 0) -> sparse.csr_array:
        own, axes = super().stiffness(u, spin), self._axes
        places = np.repeat(axes, len(axes)), np.tile(axes, len(axes))
        return sparse.csr_array(own + sparse.csr_array((self._support.ravel(), places), own.shape))


def _grown(model: Model, nodes: Mask) -> Mask:
    """The elements at these nodes or across a joint from them, and all of any such free block."""
    mesh, springs, reached = model.mesh, model.springs, nodes.copy()
    reached[springs.left[nodes[springs.right]]] = reached[springs.right[nodes[springs.left]]] = True
    blocks = model.free & (np.bincount(mesh.block, reached) > 0)
    elements: Mask = (reached | blocks[mesh.block])[mesh.elements].any(axis=1)
    return elements


def _nodes(mesh: Mesh, elements: Mask) -> Mask:
    return np.bincount(mesh.elements[elements].ravel(), minlength=len(mesh.nodes)) > 0


def _springs(model: Model, elements: Mask) -> Mask:
    near = _nodes(model.mesh, elements)
    between: Mask = near[model.springs.left[:, 1]] & near[model.springs.right[:, 1]]
    return between


def _rim(model: Model, elements: Mask) -> Mask:
    """The moving nodes of these elements on which other elements, or springs to them, act."""
    touched, others = _nodes(model.mesh, ~elements), ~_springs(model, elements)
    touched[model.springs.left[others]] = touched[model.springs.right[others]] = True
    return touched & _nodes(model.mesh, elements) & ~model.fixed


def _axes(nodes: Mask) -> Indices:
    return np.flatnonzero(np.repeat(nodes, 2))
