"""What changes in a study from one export, and one edition, to the next."""
