"""Machines that work apart from each other: their hours, and how many are up."""
