"""Makes the page show the pitches that sound, and then reads the drawn page back to check it."""
