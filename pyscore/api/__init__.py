"""The Python interface. What is public is what `pyscore` itself exports."""
