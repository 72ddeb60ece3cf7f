"""A material is sound that pyo has no object for. numpy computes it, and hands it over a block at a time."""
