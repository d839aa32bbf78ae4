"""Many solves: sweeps, and comparisons with measurements."""
