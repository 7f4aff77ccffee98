"""A study as sections, and sections as JSON, HTML and Excel."""
