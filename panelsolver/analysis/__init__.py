"""One solve, from options to result; also hydrostatics and foil sections."""
