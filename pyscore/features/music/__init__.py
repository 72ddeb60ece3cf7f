"""Notation and piano rolls, with their pages."""
