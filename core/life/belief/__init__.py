"""What may be believed of a life, given its records, what is known of β, and like parts."""
