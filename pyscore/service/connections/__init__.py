"""The service's sockets, and the displays and patches at their other ends."""
