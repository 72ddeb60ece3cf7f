"""How a display follows a service: the link, the clock, fetching, and the replica. No widgets are here."""
