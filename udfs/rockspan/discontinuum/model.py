"""Blocks, the springs between them, and the state that they have come to."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from rockspan.arrays import Array, Mask
from rockspan.discontinuum.assembly import Rock, real_part, squared
from rockspan.discontinuum.contact import Springs
from rockspan.discontinuum.mesh import Mesh
from rockspan.discontinuum.plane import Indices, Points, sum_by

if TYPE_CHECKING:
    from rockspan.discontinuum.near_field import NearField


@dataclass(frozen=True)
class State:
    """An equilibrium. Friction has a memory, so each step of load starts from the one before."""

    u: Points
    # Per spring: its force; the same with the gap of an open joint as a tension; its direction.
    force: Points
    elastic: Points
    normal: Points
    slip: Array
    slipping: Mask
    ever_open: Mask
    # Per block.
    lost: Mask
    # The mass that suits the blocks as they are turned, if not the model's own.
    mass: "Mass | None" = None
    # The part that was last relaxed alone, which the next stage may use again.
    near: "NearField | None" = None


class Model:
    """A block is lost when it has moved by `reach`. `fixed` nodes do not move.

    `chips` are blocks too small to matter, and nothing waits for them to come to rest. Nor
    does it wait for a buried block under `least_area`, which may rattle in its hole.
    """

    # Whether it is the near field of a larger model.
    is_part = False

    def __init__(
        self,
        mesh: Mesh,
        rock: Rock,
        springs: Springs,
        fixed: Mask,
        reach: float,
        chips: Mask | None = None,
        least_area: float = 0.0,
    ) -> None:
        self.mesh, self.rock, self.springs = mesh, rock, springs
        self.fixed, self.reach = fixed, reach
        self.free = np.bincount(mesh.block, fixed, mesh.blocks) == 0
        # The blocks that may come loose, and the springs that must not give.
        self.loosens, self.outer = self.free, np.zeros(len(springs), bool)
        self.chips = np.zeros(mesh.blocks, bool) if chips is None else chips
        self.left, self.right = mesh.block[springs.left[:, 0]], mesh.block[springs.right[:, 0]]
        self.on_left = springs.places(springs.left, len(mesh.nodes))
        self.on_right = springs.places(springs.right, len(mesh.nodes))
        self.jump = (self.on_left - self.on_right).astype(complex)
        self.scatter = self.jump.T.tocsr()

        self._share = mesh.body_load(np.ones(mesh.blocks, complex)).real
        self.area = np.bincount(mesh.block, self._share)
        self.slight = self.area < least_area
        self.at_boundary = mesh.block[mesh.boundary.left[:, 1]]
        # An energy that the rounding of the field stress cannot reach.
        self.rounding = 1e-10 * float(np.sum(np.abs(springs.initial) ** 2 / springs.kn))
        self.arms = mesh.nodes - self.block_mean(mesh.nodes)[mesh.block]
        self.radius: Array = np.sqrt(self.block_mean(self.arms * self.arms.conj()).real)

    def at_rest(self) -> State:
        springs = self.springs
        nothing = np.zeros(len(springs))
        return State(
            u=np.zeros(len(self.mesh.nodes), complex),
            force=springs.initial,
            elastic=springs.initial,
            normal=springs.normal,
            slip=nothing,
            slipping=nothing > 0,
            ever_open=nothing > 0,
            lost=np.zeros(self.mesh.blocks, bool),
        )

    def block_mean(self, field: Points) -> Points:
        mean: Points = sum_by(self.mesh.block, field * self._share, self.mesh.blocks) / self.area
        return mean

    def turns(self, u: Points) -> Array:
        """The angle through which each free block has turned."""
        fit = self.block_mean(self.arms.conj() * (self.arms + u))
        angle: Array = np.angle(fit) * (self.free & self.rock.turning)
        return angle

    def normals(self, u: Points) -> Points:
        """A joint turns with its blocks, and chiefly with the larger: a corner bears on a face."""
        weight = np.where(self.free, self.area, 1e6 * self.area.sum())
        turn, left, right = self.turns(u) * weight, self.left, self.right
        angle = (turn[left] + turn[right]) / (weight[left] + weight[right])
        normals: Points = self.springs.normal * np.exp(1j * angle)
        return normals

    def bonded(self, u: Points, spin: float = 0) -> sparse.csr_array:
        """The stiffness with every joint bonded, as in `Rock.stiffness`."""
        springs, frame = self.springs, self.normals(u).conj()
        bonded: sparse.csr_array = self.rock.stiffness(u, spin) + squared(
            real_part(self.jump, np.sqrt(springs.kn) * frame),
            real_part(self.jump, -1j * np.sqrt(springs.ks) * frame),
        )
        return bonded

    @cached_property
    def mass(self) -> "Mass":
        return Mass(self, self.at_rest().u)


class Mass:
    """The stiffness with every joint bonded, factored. As a mass, it gives every mode of a sound
    model much the same period, however fine the mesh or stiff the rock."""

    def __init__(self, model: Model, u: Points, spin: float = 0) -> None:
        self.turns, self.spin = model.turns(u), spin
        self._moving = np.flatnonzero(np.repeat(~model.fixed, 2))
        self._factors: Any = factored(model.bonded(u, spin)[self._moving][:, self._moving])

    @property
    def order(self) -> Indices:
        """The x and y of the moving nodes, in an order that keeps the factors sparse."""
        return self._moving[np.argsort(self._factors.perm_c)]

    def acceleration(self, force: Points) -> Points:
        found = np.zeros(len(force), complex)
        # The matrix is symmetric, and SuperLU is a quarter quicker with its transpose.
        found.view(float)[self._moving] = self._factors.solve(force.view(float)[self._moving], "T")
        return found


def factored(
    symmetric: sparse.csr_array, order: Literal["MMD_AT_PLUS_A", "NATURAL"] = "MMD_AT_PLUS_A"
) -> "SuperLU[np.float64]":
    # By default SuperLU pads its supernodes with zeros, which every solution must then read.
    options = {"SymmetricMode": True}
    return splu(symmetric.T, order, diag_pivot_thresh=0, relax=1, panel_size=8, options=options)
