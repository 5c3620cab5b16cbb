"""The estimator."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from pyspark import keyword_only
from pyspark.ml.classification import _JavaProbabilisticClassifier

from qtsvm.spark._fitted import Fitted
from qtsvm.spark._fitting import Fitting, warn
from qtsvm.spark._model import QuadraticTwinSVCModel
from qtsvm.spark._params import QuadraticTwinSVCParams

if TYPE_CHECKING:
    from typing_extensions import Self


class QuadraticTwinSVC(
    Fitting, _JavaProbabilisticClassifier[QuadraticTwinSVCModel], QuadraticTwinSVCParams
):
    """A nonlinear classifier that wrong labels cannot pull far.

    A default fit gives each class one quadratic surface, and then adds layers by gradient boosting
    for as long as held-out rows gain. A layer is a small tree with a quadric in each leaf.

    The surfaces follow Qi Si and Zhixia Yang, "Robust kernel-free quadratic surface twin support
    vector machine with capped L1-norm distance metric".

    Labels are 0, 1, 2, ... With nothing set, ``fit`` scales the features, searches for its own
    settings and calibrates its probabilities. None leaves a param unset, which is not the same as
    passing its default: the search keeps to whatever is set. ``explainParams()`` lists them.
    """

    __module__ = "qtsvm.spark"
    _input_kwargs: dict[str, Any]

    @keyword_only
    def __init__(
        self,
        *,
        featuresCol: str | None = None,
        labelCol: str | None = None,
        weightCol: str | None = None,
        validationIndicatorCol: str | None = None,
        timeCol: str | None = None,
        groupCol: str | None = None,
        verifiedLabelCol: str | None = None,
        predictionCol: str | None = None,
        rawPredictionCol: str | None = None,
        probabilityCol: str | None = None,
        thresholds: list[float] | None = None,
        metric: str | None = None,
        monotoneConstraints: list[int] | None = None,
        initialModel: QuadraticTwinSVCModel | None = None,
        maxLayers: int | None = None,
        c1: float | None = None,
        c2: float | None = None,
        quadraticScale: float | None = None,
        surface: str | None = None,
        loss: str | None = None,
        capMode: str | None = None,
        cap: float | None = None,
        init: str | None = None,
        decisionRule: str | None = None,
        scaling: str | None = None,
        calibrate: bool | None = None,
        autoTune: bool | None = None,
        solver: str | None = None,
        sampleRows: int | None = None,
        maxIter: int | None = None,
        tol: float | None = None,
        seed: int | None = None,
        aggregationDepth: int | None = None,
        maxBlockSizeInMB: float | None = None,
        distancesCol: str | None = None,
        contributionsCol: str | None = None,
        suspicionCol: str | None = None,
    ) -> None:
        super().__init__()
        self._create_twin()
        self._set_given(self._input_kwargs)

    @classmethod
    def paper(cls) -> Self:
        """The paper's CL1QTSVM as its authors run it. Tune ``c1`` and ``c2`` yourself."""
        return cls._as_published().setParams(
            loss="cappedL1",
            capMode="fixed",
            cap=1e-5,
            init="constant",
            maxIter=10,
            tol=0,
            c1=1e-5,
            c2=1,
        )

    @classmethod
    def lsqtsvm(cls) -> Self:
        """The least-squares quadratic twin SVM, with C = 1. Its C is ``c2 / 2``."""
        return cls._as_published().setParams(loss="squared", c1=0, c2=2)

    @classmethod
    def frtbsvm(cls) -> Self:
        """The linear capped-L1 twin SVM that the paper compares with."""
        return cls.paper().setParams(surface="linear", decisionRule="value")

    @classmethod
    def _as_published(cls) -> Self:
        return cls(
            surface="quadratic", scaling="minMax", calibrate=False, autoTune=False, solver="exact"
        )

    def setMonotoneConstraints(self, value: list[int]) -> Self:
        """For each feature: 1 if the probability of class 1 may only rise, -1 only fall, else 0."""
        return self._set(monotoneConstraints=value)

    def _twin_of(self, initial: Any) -> Fitted:
        if not isinstance(initial, QuadraticTwinSVCModel):
            raise TypeError(f"initialModel must be a QuadraticTwinSVCModel, not {type(initial)}")
        return initial

    def _create_model(self, java_model: Any) -> QuadraticTwinSVCModel:
        return QuadraticTwinSVCModel(java_model)

    def _finish(self, model: QuadraticTwinSVCModel) -> None:
        if self.getMetric() != "accuracy" and (chosen := model._ask("thresholds")):
            model.setThresholds(chosen)
        if self.isSet(self.initialModel) and (
            kept := self.getInitialModel().getMonotoneConstraints()
        ):
            model._set(monotoneConstraints=kept)
        warn(model.summary().warnings)
