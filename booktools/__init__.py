"""Tools that build the book and keep its notebooks in step. Not part of lifecalc."""

from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
