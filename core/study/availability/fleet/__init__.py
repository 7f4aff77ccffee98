"""The study's machines by class and by month."""
