"""Maps that tie an object's places to time, and links that align one object on another."""
