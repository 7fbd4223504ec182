"""The forces and the stiffness of elastic blocks that may turn through any angle.

A small piece of rock dz is carried to a·dz + b·conj(dz). It has turned by R = a/|a|, and what is
left is Biot's strain: a change of area 2(|a| − 1) and a distortion b/R. Per m³ it stores

    W = 2K(|a| − 1)² + 2G|b|² − 2p(|a| − 1) − 2 Re(conj(q)·b/R)

with K = G/(1 − 2ν), and the field stress p = (σx + σy)/2, q = (σx − σy)/2 + iτ, compression
positive. With small strain in its place, an arch would never snap through.
"""

import numpy as np
from scipy import sparse

from rockspan.arrays import Array, Mask
from rockspan.discontinuum.mesh import Mesh
from rockspan.discontinuum.plane import Indices, Points

# Three Gauss points, in area coordinates.
_GAUSS = np.full((3, 3), 1 / 6) + np.eye(3) / 2


class Rock:
    """E in MPa. A block that is not `turning` has small strain: chips would only spin."""

    def __init__(
        self,
        mesh: Mesh,
        E: float,
        poisson: float,
        pressure: float | Array = 0.0,
        deviator: complex | Points = 0j,
        turning: Mask | None = None,
    ) -> None:
        """`pressure` and `deviator` are the field stress, or that in each block."""
        self.turning = np.ones(mesh.blocks, bool) if turning is None else turning
        self._elastic = E, poisson
        self._pressure = np.broadcast_to(pressure, mesh.blocks)
        self._deviator = np.broadcast_to(deviator, mesh.blocks).astype(complex)
        shear = E / (2 + 2 * poisson)
        block = np.repeat(mesh.block[mesh.elements[:, 0]], 3)
        weight = np.repeat(mesh.areas / 3, 3)
        self._bulk, self._shear = 4 * shear / (1 - 2 * poisson) * weight, 4 * shear * weight
        self._p, self._q = 2 * weight * self._pressure[block], 2 * weight * self._deviator[block]
        self._distorted = bool(self._q.any())
        self._small = np.flatnonzero(~self.turning[block])
        self._to_a = _derivative(mesh)
        self._gradient = sparse.vstack([self._to_a, self._to_a.conj()], format="csr")
        self._gather = self._gradient.conj().T.tocsr()

    def material(self, blocks: Indices) -> tuple[float, float, Array, Points, Mask]:
        """The arguments that make the same rock on a mesh of these blocks."""
        return *self._elastic, self._pressure[blocks], self._deviator[blocks], self.turning[blocks]

    def forces(self, u: Points) -> Points:
        """What the rock resists with at each node: the gradient of its energy."""
        both = np.asarray(self._gradient @ u)
        a, b = both.reshape(2, -1)
        turn, stretch = self._polar(a + 1)
        by_stretch = self._bulk * (stretch - 1) - self._p
        if self._distorted:
            q = self._q * turn
            by_turn = (q * b.conj()).imag / stretch
            by_turn[self._small] = 0
            np.multiply(by_stretch + 1j * by_turn, turn, out=a)
            b *= self._shear
            b -= q
        else:
            np.multiply(by_stretch, turn, out=a)
            b *= self._shear
        return np.asarray(self._gather @ both)

    def stiffness(self, u: Points, spin: float = 0) -> sparse.csr_array:
        """Of the unstressed rock, turned as it is at u. Each node has an x and then a y.

        With `spin` it also resists turning, with that share of its resistance to squeezing.
        """
        turn, _ = self._polar(np.asarray(self._to_a @ u) + 1)
        to_b = self._to_a.conj()
        shear = np.sqrt(self._shear)
        bulk = np.sqrt(self._bulk) * turn.conj()
        return squared(
            real_part(self._to_a, bulk),
            *([real_part(self._to_a, 1j * np.sqrt(spin) * bulk)] if spin else []),
            real_part(to_b, shear + 0j),
            real_part(to_b, -1j * shear),
        )

    def _polar(self, a: Points) -> tuple[Points, Array]:
        a[self._small] = a[self._small].real
        stretch = np.sqrt(a.real * a.real + a.imag * a.imag)
        turn = a * (1 / stretch)
        turn[self._small], stretch[self._small] = 1, a[self._small].real
        return turn, stretch


def real_part(operator: sparse.csr_array, factor: Points) -> sparse.csr_array:
    """u → Re(factor · operator u), as a real matrix on the x and y of each node."""
    entries = operator.data * np.repeat(factor, np.diff(operator.indptr))
    columns = (2 * operator.indices[:, None] + np.arange(2, dtype=np.int32)).ravel()
    rows, nodes = operator.shape
    return sparse.csr_array(
        (entries.conj().view(float), columns, 2 * operator.indptr), (rows, 2 * nodes)
    )


def squared(*strains: sparse.csr_array) -> sparse.csr_array:
    """The stiffness whose energy is half the sum of the squares of these strains."""
    stacked = sparse.vstack(strains, format="csr")
    stiffness: sparse.csr_array = stacked.T.tocsr() @ stacked
    return stiffness


def _derivative(mesh: Mesh) -> sparse.csr_array:
    """∂/∂z = (∂/∂x − i ∂/∂y)/2 of the shape functions, a row for each Gauss point."""
    corners = mesh.nodes[mesh.elements[:, :3]]
    facing = np.roll(corners, -2, axis=1) - np.roll(corners, -1, axis=1)
    linear = ((1j * facing).conj() / (4 * mesh.areas[:, None]))[:, None, :]
    at_corners = (4 * _GAUSS - 1) * linear
    at_middles = 4 * (_GAUSS * np.roll(linear, -1, axis=2) + np.roll(_GAUSS, -1, axis=1) * linear)
    entries = np.concatenate([at_corners, at_middles], axis=2).ravel()
    columns = np.repeat(mesh.elements, 3, axis=0).ravel().astype(np.int32)
    starts = np.arange(0, len(entries) + 1, 6, dtype=np.int32)
    return sparse.csr_array((entries, columns, starts), (len(starts) - 1, len(mesh.nodes)))
