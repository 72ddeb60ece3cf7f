"""A piece of `boxes` as an object of the scene: its messages, its clock, and what displays see of it."""
