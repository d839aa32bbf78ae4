"""Readers of tables: offsets, foil sections and measurements."""
