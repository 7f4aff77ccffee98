"""Columns to roles, with one module for each family of tables."""
