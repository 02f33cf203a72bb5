"""Tools for exercises."""
