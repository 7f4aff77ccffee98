"""Tonnes through a line with capacities, stockpiles and shared crews, by simulation."""
