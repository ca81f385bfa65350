"""The parts of the Trade-offs page. assets/tradeoffs.js turns gestures into the one filter state that they share."""
