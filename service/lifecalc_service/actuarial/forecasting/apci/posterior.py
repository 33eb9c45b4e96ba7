"""The parameters given the data, and the search for the scales of their priors.

Near a predictor, Poisson counts are a normal working response, so each step is one linear solve
(penalised quasi-likelihood: Breslow and Clayton 1993).
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifecalc_service.actuarial.arrays import Floats
from lifecalc_service.actuarial.errors import InputError
from lifecalc_service.actuarial.forecasting.apci.priors import (
    DEVIATION_SPREADS,
    TYPICAL_DEVIATIONS,
)
from lifecalc_service.actuarial.forecasting.apci.terms import Deviations, Terms

_MOST_ITERATIONS = 60
_LONGEST_STEP = 2.0
_LEAST_GAIN = 0.01
_SETTLED_PREDICTOR = 1e-3
# Smoothed official figures have almost no noise; these keep their weights finite.
_LEAST_COUNT_VARIANCE, _LEAST_CELL_VARIANCE = 0.05, 0.005**2
_WIDEST_LOG_VARIANCE = 10.0


class Posterior:
    """The normal distribution of the parameters, from the counts linearised at `around`."""

    def __init__(self, terms: Terms, deviations: Deviations, around: Floats) -> None:
        from scipy import linalg, sparse

        self.terms, self.deviations = terms, deviations
        deaths, exposure = terms.data.counts()
        self.expected = np.maximum(exposure * np.exp(around), 1e-100).ravel()
        count_variance = deviations["count_noise"] ** 2 + _LEAST_COUNT_VARIANCE
        cell_variance = deviations["cell_noise"] ** 2 + _LEAST_CELL_VARIANCE
        self.weights = 1 / (count_variance / self.expected + cell_variance)
        self.response = (around - terms.prior_mean).ravel() + deaths.ravel() / self.expected - 1

        columns, values = terms.design
        rows = np.arange(0, columns.size + 1, columns.shape[1])
        shape = len(columns), terms.size
        self.design = sparse.csr_array((values.ravel(), columns.ravel(), rows), shape)
        precision = (self.design.T @ (self.design * self.weights[:, None]).tocsr()).toarray()
        self.prior_precisions = {}
        for term, covariance in terms.covariances(deviations).items():
            self.prior_precisions[term] = _inverse(root(covariance))
            precision[terms.places[term], terms.places[term]] += self.prior_precisions[term]
        self._root = root(precision)
        scores = self.design.T @ (self.weights * self.response)
        self.mean: Floats = linalg.cho_solve((self._root, True), scores, check_finite=False)

    @cached_property
    def covariance(self) -> Floats:
        return _inverse(self._root)

    @cached_property
    def predictor(self) -> Floats:
        """[age, year]: the fitted ln m."""
        prior_mean = self.terms.prior_mean
        return np.asarray(prior_mean + (self.design @ self.mean).reshape(prior_mean.shape))

    @cached_property
    def leverages(self) -> Floats:
        """The diagonal of the hat matrix, whose sum is the effective number of parameters."""
        columns, values = self.terms.design
        covariances = self.covariance[columns[:, :, None], columns[:, None, :]]
        return np.asarray(self.weights * np.einsum("ci,cij,cj->c", values, covariances, values))

    def slopes(self) -> tuple[Floats, Floats]:
        """The marginal log-likelihood's gradient and information in the log variances.

        With V the response's covariance, V_i its part i and r = V^-1 y, the gradient is
        (r' V_i r - tr V^-1 V_i) / 2 and the average information (V_i r)' V^-1 (V_j r) / 2.
        Source: Gilmour, Thompson and Cullis (1995).
        """
        residuals = self.weights * (self.response - self.design @ self.mean)
        unexplained = self.weights * (1 - self.leverages)
        pulls = {"count_noise": residuals / self.expected, "cell_noise": residuals}
        traces = {
            "count_noise": (unexplained / self.expected).sum(),
            "cell_noise": unexplained.sum(),
        }
        for term, prior in self.prior_precisions.items():
            place = self.terms.places[term]
            learnt = prior - prior @ self.covariance[place, place] @ prior
            for name, (owner, covariance) in self.terms.components.items():
                if owner == term:
                    share = np.zeros(self.terms.size)
                    share[place] = covariance @ (prior @ self.mean[place])
                    pulls[name], traces[name] = self.design @ share, np.vdot(learnt, covariance)
        variances = np.square(list(self.deviations.values()))
        moves = variances * np.column_stack([pulls[name] for name in self.deviations])
        gradient = residuals @ moves - variances * [traces[name] for name in self.deviations]
        weighted = moves * self.weights[:, None]
        absorbed = self.design.T @ weighted
        return gradient / 2, (moves.T @ weighted - absorbed.T @ self.covariance @ absorbed) / 2


@dataclass(frozen=True, eq=False)
class Optimum:
    posterior: Posterior
    converged: bool


def maximise(terms: Terms) -> Optimum:
    """The most probable deviations, by damped Newton steps on their logarithms."""
    centre = 2 * np.log(list(TYPICAL_DEVIATIONS.values()))
    firmness = 1 / np.square(2 * np.array(list(DEVIATION_SPREADS.values())))
    log_variances, predictor = centre, _crude_predictor(terms)
    for _ in range(_MOST_ITERATIONS):
        deviations = dict(zip(TYPICAL_DEVIATIONS, np.exp(log_variances / 2).tolist(), strict=True))
        posterior = Posterior(terms, deviations, predictor)
        slope, information = posterior.slopes()
        gradient = slope - firmness * (log_variances - centre)
        at_edge = (np.abs(log_variances - centre) >= _WIDEST_LOG_VARIANCE - 1e-9) & (
            gradient * (log_variances - centre) > 0
        )
        gradient[at_edge], information[at_edge], information[:, at_edge] = 0, 0, 0
        step = np.linalg.solve(information + np.diag(firmness + np.abs(slope) / 2), gradient)
        change = posterior.predictor - predictor
        moved = np.sqrt(np.average(change.ravel() ** 2, weights=posterior.weights))
        if gradient @ step < _LEAST_GAIN and moved < _SETTLED_PREDICTOR:
            return Optimum(posterior, True)
        predictor = predictor + change.clip(-_LONGEST_STEP, _LONGEST_STEP)
        log_variances = (log_variances + step.clip(-_LONGEST_STEP, _LONGEST_STEP)).clip(
            centre - _WIDEST_LOG_VARIANCE, centre + _WIDEST_LOG_VARIANCE
        )
    return Optimum(posterior, False)


def root(covariance: Floats) -> Floats:
    """The lower Cholesky factor, with a nudge for what is singular within rounding."""
    nudged = covariance.copy()
    np.fill_diagonal(nudged, covariance.diagonal() * (1 + 1e-11) + 1e-14)
    try:
        return np.asarray(np.linalg.cholesky(nudged), dtype=float)
    except np.linalg.LinAlgError:
        raise InputError("", "the model's terms differ too much in scale to be solved") from None


def _inverse(lower_root: Floats) -> Floats:
    from scipy.linalg import lapack

    half = np.tril(lapack.dpotri(lower_root, lower=True)[0])
    return np.asarray(half + np.tril(half, -1).T)


def _crude_predictor(terms: Terms) -> Floats:
    """One death's worth of the age's overall rate keeps the start finite in empty cells."""
    deaths, exposure = terms.data.counts()
    overall = (deaths.sum(axis=1) + 0.5) / (exposure.sum(axis=1) + 1)
    return np.asarray(np.log((deaths + 1) / (exposure + 1 / overall[:, None])))
