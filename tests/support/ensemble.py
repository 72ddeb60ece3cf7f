"""Talking to a service as a plain display does."""

import pytest


def until(display, address):
    """The messages of the next packet that starts with that address. The heartbeat is kept up.

    By "time", the service has taken all that was sent before the call.
    """
    while True:
        answer = ["/pyscore/time", display.probe()]
        while (messages := display.step())[0][:2] != answer:
            if address != "time" and messages[0][0] == f"/pyscore/{address}":
                return messages
        if address == "time":
            return messages


def refusal(wire):
    """Returns the reason for the refusal, and checks that the service then hangs up."""
    while (answer := wire.receive()[0])[0] != "/pyscore/refused":
        pass
    with pytest.raises((EOFError, ConnectionResetError)):
        wire.receive()
    return answer[1]


def roster(client):
    client.send("/ITL", "get", "displays", "port")
    rows = iter(lambda: client.read(client.replies), ["/ITL", "port", client.port])
    return {name: rest for _, _, name, *rest in rows}
