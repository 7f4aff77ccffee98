"""Speed, memory and coverage, as ratios in one run: see docs/measurements.md."""
