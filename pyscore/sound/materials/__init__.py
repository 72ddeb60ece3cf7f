"""A material is sound that numpy computes and hands to pyo a block at a time, where pyo has no object for it."""
