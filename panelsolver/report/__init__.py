"""The HTML page, its viewer, and which figures go with which result."""
