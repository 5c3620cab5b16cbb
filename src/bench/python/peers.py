"""The classifiers that users would otherwise pick, for `src/bench/run tabular` and `verified`.

Each line of standard input asks for one measurement, in fields parted by tabs: the peer, the file,
the column of training labels, and any columns that LightGBM is to be increasing in. The answer is
one line of numbers, in the order of `Measurement`. The one argument is the number of threads.
"""

import math
import sys
import time
from collections.abc import Callable
from contextlib import redirect_stdout
from typing import Any, NamedTuple

import catboost
import lightgbm
import numpy as np
import pandas as pd
import xgboost
from cleanlab.classification import CleanLearning
from cleanlab.filter import find_label_issues
from numpy.typing import NDArray
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import StratifiedKFold, cross_val_predict
from threadpoolctl import threadpool_limits

Labels = NDArray[np.int64]
Fit = Callable[[pd.DataFrame, Labels, int], Any]

MOST_TRAINING_ROWS = 30_000
LEAST_PROBABILITY = 1e-15


class Measurement(NamedTuple):
    """Shares are in percent, and NaN is for what a peer does not give."""

    accuracy: float = math.nan
    log_loss: float = math.nan
    seconds: float = math.nan
    layers: float = math.nan
    precision: float = math.nan
    recall: float = math.nan
    auc: float = math.nan


def fit_xgboost(rows: pd.DataFrame, labels: Labels, threads: int) -> Any:
    """Defaults."""
    return xgboost.XGBClassifier(enable_categorical=True, n_jobs=threads).fit(rows, labels)


def fit_lightgbm(rows: pd.DataFrame, labels: Labels, threads: int, **params: Any) -> Any:
    """Rate 0.05, stopped early on the last eighth of the rows, then refitted on all."""
    cut = len(rows) - len(rows) // 8
    model = lightgbm.LGBMClassifier(
        learning_rate=0.05, n_estimators=3000, n_jobs=threads, verbose=-1, **params
    )
    model.fit(
        rows[:cut],
        labels[:cut],
        eval_X=rows[cut:],
        eval_y=labels[cut:],
        callbacks=[lightgbm.early_stopping(50, verbose=False)],
    )
    return model.set_params(n_estimators=model.best_iteration_).fit(rows, labels)


def fit_catboost(rows: pd.DataFrame, labels: Labels, threads: int) -> Any:
    """500 trees at the rate that it picks for so many, with 32 borders past 100 columns."""
    return catboost.CatBoostClassifier(
        iterations=500,
        border_count=32 if rows.shape[1] > 100 else 254,
        cat_features=list(rows.select_dtypes("category").columns),
        thread_count=threads,
        allow_writing_files=False,
        verbose=False,
    ).fit(rows, labels)


def fit_clean_learning(rows: pd.DataFrame, labels: Labels, threads: int) -> Any:
    """cleanlab's drop-and-refit round logistic regression, the usual model for embeddings."""
    learner = CleanLearning(
        LogisticRegression(max_iter=1000), seed=0, find_label_issues_kwargs={"n_jobs": 1}
    )
    return learner.fit(rows, labels)


FITS: dict[str, Fit] = {
    "xgboost": fit_xgboost,
    "lightgbm": fit_lightgbm,
    "catboost": fit_catboost,
    "clean-learning": fit_clean_learning,
}


def suspects(rows: pd.DataFrame, labels: Labels, threads: int) -> NDArray[np.bool_]:
    """The rows that cleanlab flags, from four folds of 100 LightGBM trees at rate 0.05."""
    model = lightgbm.LGBMClassifier(learning_rate=0.05, max_bin=63, n_jobs=threads, verbose=-1)
    held_out = cross_val_predict(model, rows, labels, cv=StratifiedKFold(4), method="predict_proba")
    return np.asarray(find_label_issues(labels, held_out, n_jobs=1), dtype=np.bool_)


def measure(peer: str, file: str, column: str, increasing: list[str], threads: int) -> Measurement:
    """Trains on the first 70% of the rows, and tests on the rest against the true labels."""
    table = pd.read_csv(file)
    features = table.drop(columns=["label", "noisy"])
    for name in features.select_dtypes(exclude="number").columns:
        features[name] = features[name].fillna("").astype("category")
    cut = min(len(table) * 7 // 10, MOST_TRAINING_ROWS)
    truth = table["label"].to_numpy()
    labels = table[column].to_numpy()[:cut]

    start = time.perf_counter()
    if peer == "cleanlab":
        flagged = suspects(features[:cut], labels, threads)
        wrong = labels != truth[:cut]
        return Measurement(
            seconds=time.perf_counter() - start,
            precision=100 * wrong[flagged].mean(),
            recall=100 * flagged[wrong].mean(),
        )
    if increasing:
        constraints = [int(name in increasing) for name in features.columns]
        model = fit_lightgbm(features[:cut], labels, threads, monotone_constraints=constraints)
    else:
        model = FITS[peer](features[:cut], labels, threads)
    seconds = time.perf_counter() - start

    probabilities = np.asarray(model.predict_proba(features[cut:]), dtype=np.float64)
    of_truth = probabilities[np.arange(len(probabilities)), truth[cut:]]
    return Measurement(
        accuracy=100 * np.mean(probabilities.argmax(axis=1) == truth[cut:]),
        log_loss=-np.log(np.maximum(of_truth, LEAST_PROBABILITY)).mean(),
        seconds=seconds,
        auc=100 * roc_auc_score(truth[cut:], probabilities[:, 1]) if increasing else math.nan,
    )


def main() -> None:
    threads = int(sys.argv[1])
    for request in sys.stdin:
        peer, file, column, *increasing = request.rstrip("\n").split("\t")
        with redirect_stdout(sys.stderr), threadpool_limits(threads):
            numbers = measure(peer, file, column, increasing, threads)
        print(*("NaN" if math.isnan(number) else float(number) for number in numbers), flush=True)


if __name__ == "__main__":
    main()
