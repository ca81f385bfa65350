"""The dashboard: its shell, the kit that pages are built from, and each page's parts."""
