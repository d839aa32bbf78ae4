"""Readers and writers of meshes and CAD surfaces."""
