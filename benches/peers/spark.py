"""Spark on one thread, for the tasks that are measured beside it."""

from pyspark.sql import SparkSession


def local_spark() -> SparkSession:
    """It stops at the end of a `with` block."""
    return (
        SparkSession.builder.master("local[1]")
        .config("spark.driver.memory", "4g")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.ui.enabled", "false")
        .getOrCreate()
    )
