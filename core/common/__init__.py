"""Findings, errors and number formatting, shared by every layer."""
