"""What the two estimators do around a fit."""

from __future__ import annotations

import warnings
from abc import abstractmethod
from typing import TYPE_CHECKING, Any

from pyspark.ml import Model
from pyspark.ml.param import Param, Params
from pyspark.ml.util import JavaMLWriter
from pyspark.ml.wrapper import JavaEstimator, JavaParams
from pyspark.sql import DataFrame
from pyspark.sql.utils import is_remote

from qtsvm.spark._fitted import Fitted
from qtsvm.spark._setters import FitSetters
from qtsvm.spark._stage import as_spark, explaining_missing_jar

if TYPE_CHECKING:
    from typing_extensions import Self


class FitWarning(UserWarning):
    """Something that a fit did which you may not expect, such as leaving out a column."""

    __module__ = "qtsvm.spark"


def warn(notes: list[str]) -> None:
    for note in notes:
        # The caller of fit is above _finish, _fit and fit.
        warnings.warn(note, FitWarning, stacklevel=5)


class Fitting(FitSetters):
    """It takes pandas frames and an initial model, and brings the fit's warnings to Python."""

    initialModel: Param[Any] = Param(
        Params._dummy(), "initialModel", "An earlier model to go on from."
    )

    def getInitialModel(self) -> Any:
        return self.getOrDefault(self.initialModel)

    def setInitialModel(self, value: Model) -> Self:
        """Adds layers to a model of this estimator's, from the new rows, if held-out rows gain."""
        return self._set(initialModel=value)

    def write(self) -> JavaMLWriter:
        """A writer of what either language can load."""
        if is_remote() and self.isSet(self.initialModel):
            raise ValueError(
                "Spark Connect cannot save an estimator that has an initialModel: save that model"
                " by itself, and clear the param"
            )
        return super().write()

    @abstractmethod
    def _twin_of(self, initial: Any) -> Fitted:
        """Refuses a model that this estimator cannot go on from."""

    @abstractmethod
    def _finish(self, model: Any) -> None:
        """Fetches what the fit decided and said."""

    def _document(self, initial: Any) -> str:
        """The model as JSON, since Connect sends only plain values as params."""
        return self._twin_of(initial)._ask_json("document")

    def _fit(self, dataset: DataFrame) -> Any:
        sending: Any = self
        if is_remote() and self.isSet(self.initialModel):
            sending = self.copy({self.initialModel: self._document(self.getInitialModel())})
        with explaining_missing_jar():
            model = JavaEstimator._fit(sending, as_spark(dataset))
        self._finish(model)
        return model

    def _make_java_param_pair(self, param: Param[Any], value: Any) -> Any:
        if param.name != self.initialModel.name:
            return super()._make_java_param_pair(param, value)
        # A copy, since Py4J lets go of a twin when its wrapper is dropped.
        twin = self._twin_of(value)
        return super()._make_java_param_pair(
            param, twin._to_java().copy(self._empty_java_param_map())
        )

    def _transfer_params_from_java(self) -> None:
        super()._transfer_params_from_java()
        if self.isSet(self.initialModel):
            self._set(initialModel=JavaParams._from_java(self.getInitialModel()))
