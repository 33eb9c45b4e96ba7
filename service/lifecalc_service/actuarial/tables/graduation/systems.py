"""The equations (W + P) g = W y of a Whittaker-Henderson graduation."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifecalc_service.actuarial.arrays import Floats

_REFINEMENTS = 2


@dataclass(frozen=True)
class Differences:
    """The matrix K that takes differences of one order along an axis of `count` cells."""

    count: int
    order: int

    @cached_property
    def matrix(self) -> Floats:
        return np.diff(np.eye(self.count), self.order, axis=0)

    @cached_property
    def gram(self) -> Floats:
        return self.matrix.T @ self.matrix

    @cached_property
    def spectrum(self) -> tuple[Floats, Floats]:
        """Eigenvalues and eigenvectors of K'K. They come from K, which keeps the small ones."""
        _, singular, vectors = np.linalg.svd(self.matrix)
        return np.append(singular**2, np.zeros(self.count - singular.size)), vectors.T

    def band(self, offset: int) -> Floats:
        return np.append(np.diagonal(self.gram, offset), np.zeros(offset))[: self.count]


class SpectralSystem:
    """One year, in the eigenvectors of the penalty, where no smoothing is too great to solve."""

    def __init__(self, weights: Floats, ages: Differences, smoothing: float) -> None:
        eigenvalues, self._vectors = ages.spectrum
        self._weights = weights
        matrix = self._vectors.T @ (weights * self._vectors) + np.diag(smoothing * eigenvalues)
        self._factor = np.linalg.cholesky(matrix)
        self.log_determinant = 2 * float(np.log(self._factor.diagonal()).sum())

    def solve(self, values: Floats) -> Floats:
        from scipy.linalg import cho_solve

        right = self._vectors.T @ (self._weights * values)
        return np.asarray(self._vectors @ cho_solve((self._factor, True), right))

    def inverse_diagonal(self) -> Floats:
        from scipy.linalg import solve_triangular

        half = solve_triangular(self._factor, self._vectors.T, lower=True)
        return np.asarray((half**2).sum(axis=0)[:, None])


class BandedSystem:
    """Several years, by banded Cholesky, with the cells in the order that has the narrower band."""

    def __init__(
        self, weights: Floats, axes: tuple[Differences, Differences], smoothing: tuple[float, float]
    ) -> None:
        from scipy.linalg import cholesky_banded

        self._weights, self._axes, self._smoothing = weights, axes, smoothing
        self._by_age = axes[0].order * axes[1].count <= axes[1].order * axes[0].count
        step = 1 if self._by_age else -1
        (outer, inner), (outer_smoothing, inner_smoothing) = axes[::step], smoothing[::step]
        bands = np.zeros((max(outer.order * inner.count, inner.order) + 1, weights.size), order="F")
        bands[0] = self._flat(weights)
        for offset in range(inner.order + 1):
            bands[offset] += inner_smoothing * np.tile(inner.band(offset), outer.count)
        for offset in range(outer.order + 1):
            bands[offset * inner.count] += outer_smoothing * outer.band(offset).repeat(inner.count)
        self._factor = cholesky_banded(bands, overwrite_ab=True, lower=True, check_finite=False)
        self.log_determinant = 2 * float(np.log(self._factor[0]).sum())

    def solve(self, values: Floats) -> Floats:
        """Refined against the differences themselves, which a heavy penalty does not blur."""
        from scipy.linalg import cho_solve_banded

        ages, years = (axis.matrix for axis in self._axes)
        fitted = np.zeros_like(values)
        for _ in range(1 + _REFINEMENTS):
            residual = self._weights * (values - fitted)
            residual -= self._smoothing[0] * (ages.T @ (ages @ fitted))
            residual -= self._smoothing[1] * (fitted @ years.T @ years)
            step = cho_solve_banded((self._factor, True), self._flat(residual), check_finite=False)
            fitted += self._grid(step)
            if np.abs(step).max() < 1e-8 * np.abs(fitted).max():
                break
        return fitted

    def inverse_diagonal(self) -> Floats:
        """Takahashi's recursion on the factor, read as block bidiagonal, from the last block up.

        With diagonal blocks L and blocks B below them, S(k) = L^-T (I + B' S(k+1) B) L^-1.
        """
        from scipy.linalg.lapack import dtrtri

        width, count = len(self._factor) - 1, self._weights.size
        diagonal, block = np.empty(count), np.zeros((0, 0))
        for start in reversed(range(0, count, width)):
            size = min(width, count - start)
            # Columns one cell longer than the panel's shear each band into its place.
            sheared = np.zeros((size, 2 * width + 1))
            sheared[:, : width + 1] = self._factor[:, start : start + size].T
            panel = sheared.ravel()[:-size].reshape(size, 2 * width).T
            inverse, _ = dtrtri(panel[:size], lower=True)
            carried = panel[size : size + len(block)] @ inverse
            block = inverse.T @ inverse + carried.T @ block @ carried
            diagonal[start : start + size] = block.diagonal()
        return self._grid(diagonal)

    def _flat(self, grid: Floats) -> Floats:
        return grid.ravel() if self._by_age else grid.T.ravel()

    def _grid(self, flat: Floats) -> Floats:
        shape = self._weights.shape
        return flat.reshape(shape) if self._by_age else flat.reshape(shape[::-1]).T
