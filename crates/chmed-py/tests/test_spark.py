import csv
import os
import subprocess
import sys

from pyspark.sql import SparkSession

import chmed

TEXTS = ["1-2 QDS PRN", "1 tablet every week", 'take "as directed", please', None, "2.5 ml twice a day for 5 days"]


def test_spark_gives_what_a_plain_run_gives(tmp_path, monkeypatch):
    texts = TEXTS * 40
    with (tmp_path / "in.csv").open("w", newline="") as file:
        csv.writer(file).writerows([("id", "text"), *enumerate(texts)])
    monkeypatch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
    monkeypatch.setenv("PYSPARK_PYTHON", sys.executable)
    monkeypatch.setenv("PYSPARK_SUBMIT_ARGS", "--master local[2] --conf spark.ui.enabled=false pyspark-shell")
    example = os.path.abspath("crates/chmed-py/examples/spark.py")
    monkeypatch.chdir(tmp_path)
    subprocess.run([sys.executable, example, "in.csv", "en", "out"], check=True)

    spark = SparkSession.builder.getOrCreate()
    rows = [row.asDict() for row in spark.read.parquet("out").collect()]
    spark.stop()
    rows.sort(key=lambda row: int(row["id"]))
    assert rows == [{"id": str(number), **row} for number, row in enumerate(chmed.parse_many(texts, "en"))]
