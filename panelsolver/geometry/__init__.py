"""Surface meshes and what is done to them before any flow is solved."""
