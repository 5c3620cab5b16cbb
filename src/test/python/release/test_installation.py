"""The main job from each way to install qtsvm, outside the checkout."""

import shutil
import sys
import sysconfig
from pathlib import Path
from zipfile import ZipFile

import pytest

from support import (
    JAR,
    JOBS,
    ROOT,
    VERSION,
    connect_server,
    environment,
    main_job,
    run,
    spark_submit,
)

MAVEN = ["mvn", "--batch-mode", "--quiet"]
WITHOUT_THE_JAR = """
import sys
from pyspark.sql import SparkSession
from qtsvm.spark import QuadraticTwinSVC, QuadraticTwinSVCModel

builder = SparkSession.builder
spark = (builder.remote(sys.argv[1]) if sys.argv[1:] else builder).getOrCreate()
for use in lambda: QuadraticTwinSVC().fit(spark.range(1)), lambda: QuadraticTwinSVCModel.load("m"):
    try:
        use()
    except RuntimeError as error:
        print(error)
"""


@pytest.fixture(scope="module")
def repository(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """A repository of the work tree as it is now, with no build output."""
    copy = tmp_path_factory.mktemp("repository")
    names = run(["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"], ROOT)
    for name in names.split("\0"):
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for command in ["init"], ["add", "."], ["commit", "--no-gpg-sign", "--message", "Test"]:
        run([*git, *command], copy)
    return copy


def install_and_run(requirement: str | Path, directory: Path) -> None:
    """Installs into a new environment, which borrows PySpark from this one to save a download."""
    home = directory / "venv"
    run([sys.executable, "-m", "venv", "--without-pip", home], directory)
    (packages,) = home.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    python = home / "bin/python"
    run([python, "-m", "pip", "install", "--no-cache-dir", requirement], directory)

    report = main_job([python, shutil.copy(JOBS / "main_job.py", directory)], directory / "output")

    assert Path(report["jar"]) == packages.resolve() / "qtsvm/qtsvm.jar"
    assert (packages / "qtsvm/py.typed").exists()


def test_the_wheel(repository: Path, tmp_path: Path) -> None:
    # By way of the source archive, so that a file missing from that shows too.
    run([sys.executable, "-m", "hatchling", "build", "-t", "sdist", "-d", tmp_path], repository)
    run([sys.executable, "-m", "pip", "wheel", "--no-deps", f"qtsvm-{VERSION}.tar.gz"], tmp_path)

    install_and_run(tmp_path / f"qtsvm-{VERSION}-py3-none-any.whl", tmp_path)


def test_a_git_url(repository: Path, tmp_path: Path) -> None:
    install_and_run(f"git+{repository.as_uri()}", tmp_path)


def test_a_separate_maven_project(repository: Path, tmp_path: Path) -> None:
    # A version of its own, so that nothing is replaced in the local Maven repository.
    version = f"{VERSION}-release-check"
    clone, project = tmp_path / "clone", tmp_path / "project"
    run(["git", "clone", repository, clone], tmp_path)
    pom = clone / "pom.xml"
    pom.write_text(pom.read_text().replace(f">{VERSION}<", f">{version}<", 1))
    run([*MAVEN, "-Dquick", "-Dmaven.test.skip", "install"], clone)
    shutil.rmtree(clone)

    (project / "src/main/java").mkdir(parents=True)
    shutil.copy(Path(__file__).with_name("consumer-pom.xml"), project / "pom.xml")
    shutil.copy(JOBS / "MainJob.java", project / "src/main/java")
    run([*MAVEN, f"-Dqtsvm.version={version}", "package"], project)

    (library,) = (project / "target/dependency").iterdir()
    job = project / "target/consumer-1.jar"
    main_job(spark_submit("--jars", library, "--class", "MainJob", job), tmp_path / "output")


@pytest.mark.parametrize(("kind", "suffix"), [("sources", "java"), ("javadoc", "html")])
def test_the_artifact_has_sources_and_javadoc(kind: str, suffix: str) -> None:
    with ZipFile(JAR.with_stem(f"{JAR.stem}-{kind}")) as jar:
        assert b"setC1" in jar.read(f"qtsvm/spark/QuadraticTwinSVC.{suffix}")


def test_a_session_without_the_jar_says_what_to_do(tmp_path: Path) -> None:
    python = [sys.executable, "-c", WITHOUT_THE_JAR]
    env = environment(PYTHONPATH=str(ROOT / "src/main/python"))  # It has no jar to add.

    assert run(python, tmp_path, env).count('.config("spark.jars", qtsvm.jar_path())') == 2
    with connect_server(tmp_path) as address:
        assert run([*python, address], tmp_path, env).count("Start it with --jars") == 2
