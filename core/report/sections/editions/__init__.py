"""The section with which an edition of a following link opens."""
