"""The Python interface. Only the names that `pyscore` itself exports are public."""
