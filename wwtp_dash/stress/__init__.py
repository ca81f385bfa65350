"""Will it hold? Designs in a storm and under uncertainty."""
