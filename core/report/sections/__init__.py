"""One module per page. Each has `sections(study)`, empty where the study cannot feed it."""
