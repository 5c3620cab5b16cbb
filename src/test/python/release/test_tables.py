"""The commands on real Delta, Iceberg and Hive tables, on a line of Spark that has them all."""

import json
import os
import re
import subprocess
from pathlib import Path

import pytest

from support import JAR, PATIENCE_SECONDS, ROOT, environment, run, spark_submit

ICEBERG = "org.apache.iceberg:iceberg-spark-runtime-4.0_2.13:1.10.0"

# The last column is the partition, and the one before it the label.
ROWS = """
    select id / 10 as x, if(id < 40, 'low', 'high') as kind, cast(id % 3 as int) as week
    from range(0, 80, 1, 1)
"""


@pytest.fixture(scope="module")
def venv() -> Path:
    return Path(run([ROOT / "src/test/python/environment", "spark-4.0"], ROOT, os.environ).strip())


def sql(venv: Path, directory: Path, options: list[str], *statements: str) -> None:
    job = directory / "job.py"
    job.write_text(
        "from pyspark.sql import SparkSession\n"
        f"for statement in {statements!r}: SparkSession.builder.getOrCreate().sql(statement)\n"
    )
    run(spark_submit(*options, job, venv=venv), directory, environment(venv))


def assert_read(venv: Path, directory: Path, options: list[str], data: str, rows: int) -> None:
    command = ["cv", data, "--folds", "2", "--preset", "lsqtsvm", "--json"]
    output = run(spark_submit(*options, JAR, *command, venv=venv), directory, environment(venv))
    scores = json.loads(output.splitlines()[-1])
    assert scores["rows"] == rows
    assert [each["label"] for each in scores["classes"]] == ["high", "low"]


def test_a_delta_table_is_read_with_the_package_that_the_refusal_names(
    venv: Path, tmp_path: Path
) -> None:
    (tmp_path / "empty/_delta_log").mkdir(parents=True)
    refusal = subprocess.run(
        spark_submit(JAR, "cv", "empty", venv=venv),
        cwd=tmp_path,
        env=environment(venv),
        capture_output=True,
        text=True,
        timeout=PATIENCE_SECONDS,
    )
    (package,) = re.findall(r"io\.delta:\S+", refusal.stderr)
    table = f"delta.`{tmp_path}/visits`"
    writing = [
        *("--conf", "spark.sql.extensions=io.delta.sql.DeltaSparkSessionExtension"),
        "--conf",
        "spark.sql.catalog.spark_catalog=org.apache.spark.sql.delta.catalog.DeltaCatalog",
    ]
    packages = ["--packages", package, "--conf", "spark.databricks.delta.snapshotPartitions=1"]
    sql(
        venv,
        tmp_path,
        [*packages, *writing],
        f"create table {table} using delta partitioned by (week) as {ROWS}",
        f"delete from {table} where x < 1",
    )

    assert_read(venv, tmp_path, packages, "visits", rows=70)


def test_an_iceberg_folder_is_read(venv: Path, tmp_path: Path) -> None:
    catalog = {
        "": "org.apache.iceberg.spark.SparkCatalog",
        ".type": "hadoop",
        ".warehouse": tmp_path,
    }
    writing = [f"--conf=spark.sql.catalog.lake{key}={value}" for key, value in catalog.items()]
    sql(
        venv,
        tmp_path,
        ["--packages", ICEBERG, *writing],
        f"create table lake.db.visits using iceberg partitioned by (week) as {ROWS}",
        "create table lake.db.flat using iceberg as select x, kind from lake.db.visits",
        "delete from lake.db.visits where x < 1",
    )

    assert_read(venv, tmp_path, ["--packages", ICEBERG], "db/visits", rows=70)
    assert_read(venv, tmp_path, ["--packages", ICEBERG], "db/flat", rows=80)


def test_a_hive_table_is_read_by_name(venv: Path, tmp_path: Path) -> None:
    sql(
        venv,
        tmp_path,
        ["--conf", "spark.sql.catalogImplementation=hive"],
        "create database sales",
        f"create table sales.visits using parquet partitioned by (week) as {ROWS}",
    )

    assert_read(venv, tmp_path, [], "sales.visits", rows=80)
