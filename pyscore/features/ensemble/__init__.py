"""Parts, and the roster of the players' displays."""
