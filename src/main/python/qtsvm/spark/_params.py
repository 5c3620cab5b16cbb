"""The params that the estimator and its model share, as ParamTable.java declares them.

They are spelled out here because a Spark Connect client has no JVM to ask.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from pyspark.ml.classification import _ProbabilisticClassifierParams
from pyspark.ml.param import Param, Params, TypeConverters
from pyspark.ml.param.shared import (
    HasAggregationDepth,
    HasMaxBlockSizeInMB,
    HasMaxIter,
    HasSeed,
    HasTol,
    HasValidationIndicatorCol,
    HasWeightCol,
)

if TYPE_CHECKING:
    from typing_extensions import Self


def number(name: str, doc: str) -> Param[float]:
    return Param(Params._dummy(), name, doc, TypeConverters.toFloat)


def count(name: str, doc: str) -> Param[int]:
    return Param(Params._dummy(), name, doc, TypeConverters.toInt)


def flag(name: str, doc: str) -> Param[bool]:
    return Param(Params._dummy(), name, doc, TypeConverters.toBoolean)


def texts(name: str, doc: str) -> Param[list[str]]:
    return Param(Params._dummy(), name, doc, TypeConverters.toListString)


def whole_numbers(name: str, doc: str) -> Param[list[int]]:
    return Param(Params._dummy(), name, doc, TypeConverters.toListInt)


def text(name: str, doc: str) -> Param[str]:
    return Param(Params._dummy(), name, doc, TypeConverters.toString)


class FitParams(
    HasWeightCol,
    HasValidationIndicatorCol,
    HasMaxIter,
    HasTol,
    HasSeed,
    HasAggregationDepth,
    HasMaxBlockSizeInMB,
):
    """A getter returns what was set, or the default. What a search chose is in the summary."""

    maxLayers = count("maxLayers", "The most layers on the twin surfaces; 0 adds none. (>= 0)")
    c1 = number("c1", "The ridge, against summed losses. Larger is smoother. (>= 0)")
    c2 = number("c2", "The weight of the other classes' rows in each class's surface. (> 0)")
    quadraticScale = number(
        "quadraticScale",
        "Multiplies the quadratic terms before the ridge applies. Smaller is flatter. (> 0)",
    )
    surface = text(
        "surface", "Which terms a surface has. One of: auto, quadratic, diagonal, linear"
    )
    loss = text("loss", "What a residual costs. One of: cappedL1, squared, cappedHinge")
    capMode = text("capMode", "How the cap is measured. One of: adaptive, fixed")
    cap = number(
        "cap",
        "The residual past which a row stops counting: in medians, or with capMode=fixed the"
        " paper's epsilon, which is 1e-5 unless set. (> 0)",
    )
    init = text("init", "Where reweighting starts. One of: leastSquares, eigen, zero, constant")
    decisionRule = text("decisionRule", "What makes a surface the nearest. One of: distance, value")
    scaling = text("scaling", "How features are scaled. One of: robust, minMax, none")
    calibrate = flag("calibrate", "Whether to fit probabilities to the scores.")
    autoTune = flag("autoTune", "Whether to search for the settings left unset.")
    solver = text("solver", "Which rows the Gram matrices come from. One of: auto, exact, sampled")
    sampleRows = count("sampleRows", "The most rows the driver holds; 0 goes by width. (>= 0)")
    timeCol = text("timeCol", "A date, timestamp or number. The latest rows judge.")
    groupCol = text("groupCol", "A group's rows stay on one side of every split.")
    metric = text(
        "metric", "What the predicted label is best at. One of: accuracy, balancedAccuracy, f1"
    )
    verifiedLabelCol = text(
        "verifiedLabelCol", "The true label where it was checked, and null elsewhere."
    )
    distancesCol = text(
        "distancesCol",
        "Output column for the distance to each class's surface. Empty leaves it out.",
    )
    contributionsCol = text(
        "contributionsCol",
        "Output column for each feature's share, then a baseline. Empty leaves it out.",
    )
    suspicionCol = text(
        "suspicionCol",
        "Output column for the probability that the row's label is wrong. Empty leaves it out.",
    )

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self._setDefault(
            maxLayers=2000,
            c1=1.0,
            c2=0.1,
            quadraticScale=1.0,
            surface="auto",
            loss="cappedL1",
            capMode="adaptive",
            cap=4.0,
            init="leastSquares",
            decisionRule="distance",
            scaling="robust",
            calibrate=True,
            autoTune=True,
            solver="auto",
            sampleRows=0,
            metric="accuracy",
            distancesCol="",
            contributionsCol="",
            suspicionCol="",
            maxIter=100,
            tol=1e-6,
            seed=1,
            aggregationDepth=2,
            maxBlockSizeInMB=0.0,
        )

    def getMaxLayers(self) -> int:
        return self.getOrDefault(self.maxLayers)

    def getC1(self) -> float:
        return self.getOrDefault(self.c1)

    def getC2(self) -> float:
        return self.getOrDefault(self.c2)

    def getQuadraticScale(self) -> float:
        return self.getOrDefault(self.quadraticScale)

    def getSurface(self) -> str:
        return self.getOrDefault(self.surface)

    def getLoss(self) -> str:
        return self.getOrDefault(self.loss)

    def getCapMode(self) -> str:
        return self.getOrDefault(self.capMode)

    def getCap(self) -> float:
        return self.getOrDefault(self.cap)

    def getInit(self) -> str:
        return self.getOrDefault(self.init)

    def getDecisionRule(self) -> str:
        return self.getOrDefault(self.decisionRule)

    def getScaling(self) -> str:
        return self.getOrDefault(self.scaling)

    def getCalibrate(self) -> bool:
        return self.getOrDefault(self.calibrate)

    def getAutoTune(self) -> bool:
        return self.getOrDefault(self.autoTune)

    def getSolver(self) -> str:
        return self.getOrDefault(self.solver)

    def getSampleRows(self) -> int:
        return self.getOrDefault(self.sampleRows)

    def getTimeCol(self) -> str:
        return self.getOrDefault(self.timeCol)

    def getGroupCol(self) -> str:
        return self.getOrDefault(self.groupCol)

    def getMetric(self) -> str:
        return self.getOrDefault(self.metric)

    def getVerifiedLabelCol(self) -> str:
        return self.getOrDefault(self.verifiedLabelCol)

    def getDistancesCol(self) -> str:
        return self.getOrDefault(self.distancesCol)

    def getContributionsCol(self) -> str:
        return self.getOrDefault(self.contributionsCol)

    def getSuspicionCol(self) -> str:
        return self.getOrDefault(self.suspicionCol)

    def setVerifiedLabelCol(self, value: str) -> Self:
        """A column with the true label where someone has checked it, and null elsewhere."""
        return self._set(verifiedLabelCol=value)

    def setDistancesCol(self, value: str) -> Self:
        """Adds a vector of the row's distance to each class's surface, in scaled units."""
        return self._set(distancesCol=value)

    def setContributionsCol(self, value: str) -> Self:
        """Adds a vector of each feature's share in the score and, last, a baseline."""
        return self._set(contributionsCol=value)

    def setSuspicionCol(self, value: str) -> Self:
        """Adds the probability that the row's label is wrong. The data needs its labels."""
        return self._set(suspicionCol=value)


class QuadraticTwinSVCParams(_ProbabilisticClassifierParams, FitParams):
    """Those, and the columns and thresholds of any of Spark's classifiers."""

    monotoneConstraints = whole_numbers(
        "monotoneConstraints",
        "For each feature: 1 if the probability of class 1 may only rise with it, -1 if only"
        " fall, and 0 if either.",
    )

    def getMonotoneConstraints(self) -> list[int]:
        """Empty if there are none."""
        given = self.isSet(self.monotoneConstraints)
        return self.getOrDefault(self.monotoneConstraints) if given else []
