"""Whole plants: availability, simulation, downtime and trend."""
