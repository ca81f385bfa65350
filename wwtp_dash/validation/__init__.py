"""The product against outside truth: a benchmark plant and the papers' tables. Nothing here is stored."""
