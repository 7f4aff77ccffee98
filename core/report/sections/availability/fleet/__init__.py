"""The sections on machines taken one by one: the fleet, its months and how many are up."""
