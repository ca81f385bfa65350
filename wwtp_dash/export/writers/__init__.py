"""One module for each file format, imported only when it is used: their libraries are slow to load."""
