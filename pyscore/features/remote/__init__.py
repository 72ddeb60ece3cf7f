"""Other addresses and other machines: aliases and forwarding."""
