"""Running a score with no network and no wall clock, to render, check or convert it."""
