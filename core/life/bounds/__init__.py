"""Confidence bounds on a Weibull fit, one method to a file."""
