"""The stages that `bin/qtsvm train` saves around its model, so that PySpark can load the whole."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any

from pyspark.ml.param.shared import HasFeaturesCol, HasInputCol, HasLabelCol, HasOutputCol
from pyspark.ml.wrapper import JavaTransformer

from qtsvm.spark._fitted import Fitted
from qtsvm.spark._params import text
from qtsvm.spark._stage import Stage

if TYPE_CHECKING:
    from typing_extensions import Self

_LEARNT = "What training learnt about the columns, as JSON."
HANDLE_INVALID = "What a cell that cannot be read does. One of: error, keep"


class ColumnPreparer(Fitted, HasFeaturesCol, HasLabelCol):
    """Turns a table's columns into a feature vector and a class number, as in training."""

    __module__ = "qtsvm.spark"

    preparation = text("preparation", _LEARNT)
    decimalMark = text("decimalMark", "How text cells write numbers. One of: point, comma")
    handleInvalid = text("handleInvalid", HANDLE_INVALID)

    def __init__(self, java_model: Any = None) -> None:
        super().__init__(java_model)
        if java_model is None:
            self._create_twin()
        self._setDefault(featuresCol="qtsvm_features", labelCol="qtsvm_label")
        self._setDefault(handleInvalid="error")

    def setHandleInvalid(self, value: str) -> Self:
        """``error`` refuses a cell that cannot be read, and ``keep`` takes it as missing."""
        return self._set(handleInvalid=value)

    def setDecimalMark(self, value: str) -> Self:
        """``point`` or ``comma``, for numbers in string columns. Unset, it is as in training."""
        return self._set(decimalMark=value)


class LabelDecoder(Stage, JavaTransformer, HasInputCol, HasOutputCol):
    """Turns a predicted class number back into the label that the training file had."""

    __module__ = "qtsvm.spark"

    preparation = text("preparation", _LEARNT)

    def __init__(self) -> None:
        super().__init__()
        self._create_twin()
        self._setDefault(inputCol="qtsvm_prediction", outputCol="prediction")

    def labels(self) -> list[str]:
        """The labels, in the order of the probabilities."""
        return list(json.loads(self.getOrDefault(self.preparation))["labels"]["values"])

    def setOutputCol(self, value: str) -> Self:
        """The column of predicted labels. Default: ``prediction``."""
        return self._set(outputCol=value)
