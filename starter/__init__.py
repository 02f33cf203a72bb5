"""What a student needs to get from a bare Python to an open notebook.

`run.py` uses it in the repository, and `start.py` in the students' zip. It runs before anything
is installed, so it imports the standard library alone.
"""
