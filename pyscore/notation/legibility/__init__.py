"""Makes the page say what sounds, and then reads the drawn page back to see that it does."""
