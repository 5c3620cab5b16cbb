"""The setters that the two estimators share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qtsvm.spark._params import FitParams
from qtsvm.spark._stage import Stage

if TYPE_CHECKING:
    from typing_extensions import Self


class FitSetters(Stage, FitParams):
    """Each says what its param does. ``explainParams()`` has the ranges and the defaults."""

    def setParams(self, **params: Any) -> Self:
        """Sets any of the constructor's params. None unsets one."""
        return self._set_given(params)

    def setMaxLayers(self, value: int) -> Self:
        """The most layers. Unset, there are none if a setting of the surfaces is given."""
        return self._set(maxLayers=value)

    def setC1(self, value: float) -> Self:
        """The ridge. Raise it for a smoother surface. Unset, it is searched."""
        return self._set(c1=value)

    def setC2(self, value: float) -> Self:
        """The weight of the other classes' rows. Unset, it is searched."""
        return self._set(c2=value)

    def setQuadraticScale(self, value: float) -> Self:
        """Smaller is flatter. Unset, it is searched along with an unset ``c1``."""
        return self._set(quadraticScale=value)

    def setSurface(self, value: str) -> Self:
        """``auto`` (the default), ``quadratic``, ``diagonal`` or ``linear``."""
        return self._set(surface=value)

    def setLoss(self, value: str) -> Self:
        """``cappedL1``, ``squared`` or ``cappedHinge``. Unset, it is searched."""
        return self._set(loss=value)

    def setCapMode(self, value: str) -> Self:
        """``adaptive`` (the default: the cap is in medians) or ``fixed`` (the paper's epsilon)."""
        return self._set(capMode=value)

    def setCap(self, value: float) -> Self:
        """The residual past which a row stops counting."""
        return self._set(cap=value)

    def setInit(self, value: str) -> Self:
        """``leastSquares``, ``eigen``, ``zero`` or ``constant``. Unset, it is searched."""
        return self._set(init=value)

    def setDecisionRule(self, value: str) -> Self:
        """``distance`` (the default) or ``value``."""
        return self._set(decisionRule=value)

    def setScaling(self, value: str) -> Self:
        """``robust`` (the default), ``minMax`` or ``none``."""
        return self._set(scaling=value)

    def setCalibrate(self, value: bool) -> Self:
        """Whether to fit probabilities. Without that they only rank."""
        return self._set(calibrate=value)

    def setAutoTune(self, value: bool) -> Self:
        """Whether to search for the settings left unset."""
        return self._set(autoTune=value)

    def setSolver(self, value: str) -> Self:
        """``auto`` (the default), ``exact`` or ``sampled``."""
        return self._set(solver=value)

    def setSampleRows(self, value: int) -> Self:
        """For experts: the most distinct rows that the driver holds."""
        return self._set(sampleRows=value)

    def setMaxIter(self, value: int) -> Self:
        """The most reweighting steps."""
        return self._set(maxIter=value)

    def setTol(self, value: float) -> Self:
        """The relative change at which reweighting stops."""
        return self._set(tol=value)

    def setSeed(self, value: int) -> Self:
        """Seeds the sample and the folds."""
        return self._set(seed=value)

    def setAggregationDepth(self, value: int) -> Self:
        """For experts: the depth of ``treeAggregate``."""
        return self._set(aggregationDepth=value)

    def setMaxBlockSizeInMB(self, value: float) -> Self:
        """For experts: the size of a cached block of rows."""
        return self._set(maxBlockSizeInMB=value)

    def setWeightCol(self, value: str) -> Self:
        """The column of row weights: 2 counts as a repeated row, and 0 as an absent one."""
        return self._set(weightCol=value)

    def setValidationIndicatorCol(self, value: str) -> Self:
        """A boolean column, true for the rows that choose the settings and stop the layers."""
        return self._set(validationIndicatorCol=value)

    def setTimeCol(self, value: str) -> Self:
        """For a model that will score later rows: the latest rows judge, and then join the fit."""
        return self._set(timeCol=value)

    def setGroupCol(self, value: str) -> Self:
        """For a model that will score new groups: a group stays on one side of every split."""
        return self._set(groupCol=value)

    def setMetric(self, value: str) -> Self:
        """``accuracy`` (the default), ``balancedAccuracy`` or ``f1``. It chooses the thresholds."""
        return self._set(metric=value)
