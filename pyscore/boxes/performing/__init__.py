"""A piece compiled to an event graph, and run against a performer. The caller supplies the time."""
