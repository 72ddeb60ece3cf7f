"""Playing a score in real time. Start reading at `service.py`."""
