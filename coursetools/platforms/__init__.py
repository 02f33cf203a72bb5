"""Moodle and Canvas, as far as their files go. Nothing here connects to either.

`moodle` and `canvas` each know one platform's class list, the names in its download, and what it
takes back. A `sender` is what a name in a download says. `exports` finds the list for one
assignment, and `uploads` writes what goes back.
"""
