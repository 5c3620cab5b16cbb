"""A model logged in one process scores a pandas frame in another, as docs/production.md says."""

import json
import os
from pathlib import Path

from support import JAR, ROOT, environment, run

LOG = """
import mlflow, pandas, qtsvm
from pyspark.sql import SparkSession
from qtsvm.spark import TableClassifier

SparkSession.builder.config("spark.jars", qtsvm.jar_path()).getOrCreate()
loans = pandas.DataFrame({"debt": [i % 2 * 9.0 + i % 5 for i in range(200)]})
loans["town"] = [f"town{i % 3}" for i in range(200)]
loans["late"] = ["no", "yes"] * 100
model = TableClassifier(labelCol="late", maxLayers=0).fit(loans)
with mlflow.start_run():
    print(mlflow.spark.log_model(model, "model", pip_requirements=["qtsvm"]).model_uri)
"""
SCORE = """
import json, sys
import mlflow, pandas

model = mlflow.pyfunc.load_model(sys.argv[1])
rows = pandas.DataFrame({"debt": [12.0, 1.0, 10.0], "town": ["town0", "town1", "elsewhere"]})
print(json.dumps(list(model.predict(rows))))
"""


def test_a_logged_model_loads_as_a_pyfunc_in_a_fresh_process(tmp_path: Path) -> None:
    venv = Path(run([ROOT / "src/test/python/environment", "mlflow"], ROOT, os.environ).strip())
    env = environment(
        venv,
        PYTHONPATH=str(JAR),
        MLFLOW_TRACKING_URI=(tmp_path / "store").as_uri(),
        MLFLOW_ALLOW_FILE_STORE="true",
        MLFLOW_DFS_TMP=str(tmp_path / "scratch"),
        MLFLOW_DISABLE_TELEMETRY="true",
        DO_NOT_TRACK="true",
    )
    (tmp_path / "log.py").write_text(LOG)
    (tmp_path / "score.py").write_text(SCORE)

    uri = run([venv / "bin/python", "log.py"], tmp_path, env).splitlines()[-1]
    scored = run([venv / "bin/python", "score.py", uri], tmp_path, env).splitlines()[-1]

    assert json.loads(scored) == ["yes", "no", "yes"]
