"""The estimator for a table as it is."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from pyspark import keyword_only
from pyspark.ml import PipelineModel
from pyspark.ml.param.shared import HasLabelCol, HasPredictionCol, HasThresholds
from pyspark.ml.wrapper import JavaEstimator

from qtsvm.spark._fitted import Fitted
from qtsvm.spark._fitting import Fitting, warn
from qtsvm.spark._params import text, texts
from qtsvm.spark._preparation import HANDLE_INVALID
from qtsvm.spark._table_model import TableClassifierModel, has_table_stages

if TYPE_CHECKING:
    from typing_extensions import Self


class TableClassifier(Fitting, JavaEstimator[Any], HasLabelCol, HasPredictionCol, HasThresholds):
    """Fits a :class:`QuadraticTwinSVC` to numbers, categories, times, text, vectors and gaps.

    The label may be of any plain type, and ``prediction`` holds the table's own labels. ``fit``
    gives a :class:`TableClassifierModel`. Each note on the table, such as that a column of ids is
    left out, is a :class:`FitWarning`.

    Further keywords are params of the classifier, such as ``maxLayers`` or ``weightCol``.
    """

    __module__ = "qtsvm.spark"
    _input_kwargs: dict[str, Any]

    inputCols = texts("inputCols", "The only columns to use. Empty takes all that are fit.")
    categoricalCols = texts("categoricalCols", "Columns of numbers to take as categories.")
    missingValues = texts("missingValues", "More marks of a missing cell, such as -9999.")
    notMissingValues = texts("notMissingValues", "Marks, such as NA, that are real words here.")
    increasingCols = texts("increasingCols", "Columns with which the probability may only rise.")
    decreasingCols = texts("decreasingCols", "Columns with which the probability may only fall.")
    handleInvalid = text("handleInvalid", HANDLE_INVALID)

    @keyword_only
    def __init__(
        self,
        *,
        labelCol: str | None = None,
        predictionCol: str | None = None,
        inputCols: list[str] | None = None,
        categoricalCols: list[str] | None = None,
        missingValues: list[str] | None = None,
        notMissingValues: list[str] | None = None,
        increasingCols: list[str] | None = None,
        decreasingCols: list[str] | None = None,
        handleInvalid: str | None = None,
        initialModel: PipelineModel | None = None,
        **classifier: Any,
    ) -> None:
        super().__init__()
        self._create_twin()
        self._setDefault(inputCols=[], categoricalCols=[], missingValues=[], notMissingValues=[])
        self._setDefault(increasingCols=[], decreasingCols=[], handleInvalid="error")
        self._set_given(self._input_kwargs)

    def setLabelCol(self, value: str) -> Self:
        """The column of labels. Rows without one are left out."""
        return self._set(labelCol=value)

    def setPredictionCol(self, value: str) -> Self:
        """The output column for the predicted label."""
        return self._set(predictionCol=value)

    def setThresholds(self, value: list[float]) -> Self:
        """One for each label, in ascending order of labels."""
        return self._set(thresholds=value)

    def getInputCols(self) -> list[str]:
        return self.getOrDefault(self.inputCols)

    def setInputCols(self, value: list[str]) -> Self:
        """The only columns to use, even if they look like ids."""
        return self._set(inputCols=value)

    def getCategoricalCols(self) -> list[str]:
        return self.getOrDefault(self.categoricalCols)

    def setCategoricalCols(self, value: list[str]) -> Self:
        """Columns of numbers to take as categories."""
        return self._set(categoricalCols=value)

    def getMissingValues(self) -> list[str]:
        return self.getOrDefault(self.missingValues)

    def setMissingValues(self, value: list[str]) -> Self:
        """More marks of a missing cell, which the model remembers."""
        return self._set(missingValues=value)

    def getNotMissingValues(self) -> list[str]:
        return self.getOrDefault(self.notMissingValues)

    def setNotMissingValues(self, value: list[str]) -> Self:
        """Marks of a missing cell that are labels or categories here."""
        return self._set(notMissingValues=value)

    def getIncreasingCols(self) -> list[str]:
        return self.getOrDefault(self.increasingCols)

    def setIncreasingCols(self, value: list[str]) -> Self:
        """Columns with which the probability of the second of two labels may only rise."""
        return self._set(increasingCols=value)

    def getDecreasingCols(self) -> list[str]:
        return self.getOrDefault(self.decreasingCols)

    def setDecreasingCols(self, value: list[str]) -> Self:
        """Columns with which the probability of the second of two labels may only fall."""
        return self._set(decreasingCols=value)

    def getHandleInvalid(self) -> str:
        return self.getOrDefault(self.handleInvalid)

    def setHandleInvalid(self, value: str) -> Self:
        """``error`` (the default), or ``keep``: the model takes an unreadable cell as missing."""
        return self._set(handleInvalid=value)

    def _twin_of(self, initial: Any) -> Fitted:
        return TableClassifierModel.of(initial)._twin()

    def _document(self, initial: Any) -> str:
        if not has_table_stages(initial):
            return super()._document(initial)
        # PipelineModel.load has put each stage on the server by itself.
        preparation, model = (stage._ask_json("document") for stage in initial.stages[:2])
        return f'{{"preparation": {preparation}, "model": {model}}}'

    def _create_model(self, java_model: Any) -> TableClassifierModel:
        return TableClassifierModel._fitted(java_model)

    def _finish(self, model: TableClassifierModel) -> None:
        warn(model.notes())
