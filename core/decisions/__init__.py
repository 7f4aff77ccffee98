"""What failures cost, when to replace, and how many spares to hold."""
