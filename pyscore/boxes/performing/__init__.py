"""A piece compiled to an event graph, and run against a performer. It has no clock of its own."""
