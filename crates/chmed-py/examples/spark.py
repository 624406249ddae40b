"""Reads a column of typed dosages with PySpark: `python spark.py prescriptions.csv en result`.

The CSV has a column `text`. Each executor needs the wheel.
"""

import sys
from collections.abc import Iterable, Iterator
from itertools import islice

from pyspark.sql import DataFrame, Row, SparkSession
from pyspark.sql.types import BooleanType, DataType, DecimalType, IntegerType, StringType, StructField, StructType

import chmed

ROWS_IN_MEMORY = 50_000
AMOUNT = DecimalType(38, 12)
COLUMNS: dict[str, DataType] = {
    "understood": BooleanType(),
    "sentence": StringType(),
    "unit": StringType(),
    "dose_min": AMOUNT,
    "dose_max": AMOUNT,
    "times_per_day_min": AMOUNT,
    "times_per_day_max": AMOUNT,
    "per_day_min": AMOUNT,
    "per_day_max": AMOUNT,
    "as_needed": BooleanType(),
    "days": IntegerType(),
    "total_min": AMOUNT,
    "total_max": AMOUNT,
    "doubts": StringType(),
    "error": StringType(),
    "word": StringType(),
}


def with_dosages(frame: DataFrame, lang: str, start: str | None = None) -> DataFrame:
    """The frame with the columns of `chmed.parse_many` for its column `text`."""

    def read_partition(partition: Iterable[Row]) -> Iterator[tuple[object, ...]]:
        rows = iter(partition)
        while batch := list(islice(rows, ROWS_IN_MEMORY)):
            # Spark already gives each core a partition.
            dosages = chmed.parse_many([row["text"] for row in batch], lang, start=start, jobs=1)
            for row, dosage in zip(batch, dosages, strict=True):
                yield (*row, *(dosage.get(column) for column in COLUMNS))

    schema = StructType(frame.schema.fields + [StructField(name, kind) for name, kind in COLUMNS.items()])
    return frame.sparkSession.createDataFrame(frame.rdd.mapPartitions(read_partition), schema)


if __name__ == "__main__":
    source, language, target = sys.argv[1:]
    spark = SparkSession.builder.appName("chmed").getOrCreate()
    prescriptions = spark.read.csv(source, header=True, escape='"', multiLine=True)
    with_dosages(prescriptions, language).write.parquet(target)
