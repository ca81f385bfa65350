"""Reports, slides and tables, all written from one description of the content."""
