"""The ensemble's accuracy, coverage and speed beside Lee-Carter's, through the public API.

With --wide, on other populations, ages, windows and horizons. With --priors, each fixed prior is
chosen again on four populations and scored on the fifth.
"""

import argparse
from itertools import count
from unittest.mock import patch

import numpy as np
import pandas as pd

import lifecalc
from benchmarks.forecast_protocol import (
    MEXICO,
    POPULATIONS,
    Setting,
    compare,
    score,
    splits,
    through_the_api,
)
from benchmarks.timing import best_seconds, report
from lifecalc_service.actuarial.forecasting.apci import priors
from lifecalc_service.actuarial.forecasting.apci.priors import TYPICAL_DEVIATIONS, Priors
from lifecalc_service.actuarial.forecasting.ensemble.estimation import fit_ensemble
from lifecalc_service.actuarial.forecasting.ensemble.weights import Weighting
from lifecalc_service.actuarial.forecasting.model import ProjectionOptions
from lifecalc_service.actuarial.forecasting.outlook import look_ahead
from lifecalc_service.actuarial.forecasting.spec import ModelSpec
from lifecalc_service.actuarial.tables.data import from_rows

PROTOCOL = Setting()
OTHER_SETTINGS = [
    Setting(ages=(0, 100), step=9),
    Setting(ages=(20, 64), window=20, step=6),
    Setting(ages=(65, 99), window=15, step=6),
    Setting(ages=(50, 84), window=10, step=6),
    Setting(ages=(40, 90), window=40),
    Setting(ages=(60, 89), window=50),
    Setting(ages=(60, 94), horizon=20),
]
PEER_FITS = 20


def show(title, table):
    print(f"\n{title}\n{table.to_string(float_format='{:.3f}'.format)}", flush=True)


def accuracy(client):
    baseline = score(through_the_api(client, "lee_carter"), PROTOCOL)
    print(f"Lee-Carter\n{baseline.to_string(float_format='{:.4g}'.format)}")
    for kind in ("apci", "ensemble"):
        show(kind, compare(score(through_the_api(client, kind), PROTOCOL), baseline))
    print("Targets: error ratio 0.60 or less, none above 1; coverage 0.90-0.98; score below 1")


def speed(client):
    # Importing the peers takes seconds, and the other parts need none.
    from benchmarks.fitting import glm

    window, _ = next(splits("England and Wales males", PROTOCOL))
    # Each run has data of its own, so that none is answered from the cache.
    windows = (window.assign(exposure=window.exposure + run) for run in count(1))
    forecaster = through_the_api(client, "ensemble")
    seconds, _ = best_seconds(lambda: forecaster(next(windows), PROTOCOL.horizon))
    peer_fit, _ = glm(on_a_grid(window), "apc")
    peer_seconds = PEER_FITS * best_seconds(peer_fit)[0]
    work, peer = "\nEnsemble, 35 ages by 25 years", f"{PEER_FITS} statsmodels APC fits"
    report(work, seconds, peer, peer_seconds, "1x")


def wide(client):
    runs = [(PROTOCOL, MEXICO), *((setting, POPULATIONS | MEXICO) for setting in OTHER_SETTINGS)]
    for setting, populations in runs:
        scores = [
            score(through_the_api(client, kind), setting, populations)
            for kind in ("ensemble", "lee_carter")
        ]
        show(setting, compare(*scores))


def on_a_grid(rows):
    measures = {name: rows[name].to_numpy(float) for name in ("deaths", "exposure")}
    return from_rows(rows.age.to_numpy(), measures, year=rows.year.to_numpy())


def errors_with(fixed=None, weighting=None):
    """The ensemble's error in each population under other priors, which the API does not offer."""

    def forecaster(window, horizon):
        settings = fixed or Priors(), weighting or Weighting()
        model = fit_ensemble(ModelSpec("ensemble"), on_a_grid(window), *settings).model
        outlook = look_ahead(model, horizon, ProjectionOptions())
        return [rates.T.ravel() for rates in (outlook.mx(), *outlook.bounds(0, 0.95, True))]

    return score(forecaster, PROTOCOL).error


def alternatives():
    """Each prior, with the errors under its other values."""
    for name in vars(Priors()):
        value = getattr(Priors(), name)
        others = (0.85, 0.96) if name == "persistence" else (value / 1.5, value * 1.5)
        yield name, [errors_with(Priors(**{name: other})) for other in others]
    for name, others in (("apci_share", (0.5, 0.8)), ("power_per_origin", (0, 0.4))):
        yield name, [errors_with(weighting=Weighting(**{name: other})) for other in others]
    wander = [name for name in TYPICAL_DEVIATIONS if "wander" in name]
    for label, names in (
        ("wander", wander),
        ("other deviations", {*TYPICAL_DEVIATIONS} - {*wander}),
    ):
        errors = []
        for factor in (0.5, 2):
            with patch.dict(TYPICAL_DEVIATIONS, {n: factor * TYPICAL_DEVIATIONS[n] for n in names}):
                errors.append(errors_with())
        yield label, errors
    for shape in ("improvement_taper", "trend_volatility"):
        with patch.object(priors, shape, np.ones_like):
            errors = [errors_with()]
        yield shape, errors


def leave_one_out(client):
    baseline = score(through_the_api(client, "lee_carter"), PROTOCOL).error
    chosen, rows = errors_with(), {}
    for name, others in alternatives():
        ratios = np.array([errors / baseline for errors in (chosen, *others)])
        best_elsewhere = (ratios.sum(axis=1, keepdims=True) - ratios).argmin(axis=0)
        left_out = ratios[best_elsewhere, np.arange(baseline.size)]
        labels = ("as released", "lower, or flat", "higher")
        rows[name] = dict(zip(labels, ratios.mean(axis=1), strict=False))
        rows[name] |= {"left out": left_out.mean(), "worst left out": left_out.max()}
    show("Error ratio", pd.DataFrame(rows).T)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parts = parser.add_mutually_exclusive_group()
    parts.add_argument("--wide", dest="parts", action="store_const", const=[wide])
    parts.add_argument("--priors", dest="parts", action="store_const", const=[leave_one_out])
    client = lifecalc.Client()
    for part in parser.parse_args().parts or [accuracy, speed]:
        part(client)


if __name__ == "__main__":
    main()
