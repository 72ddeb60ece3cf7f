"""OSC transport, discovery, clock sync and the link to displays."""
