"""What painters are built from: base classes, pens and fonts, the dark mode, and caches of pixels."""
