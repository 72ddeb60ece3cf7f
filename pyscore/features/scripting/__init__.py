"""Loading scripts, running JavaScript, and playing on while a long script runs."""
