"""Sound that is computed with numpy and handed to pyo a block at a time, for what pyo has no object for."""
