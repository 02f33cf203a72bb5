"""Moodle and Canvas, as far as their files go. Nothing here connects to either.

`moodle` and `canvas` each know one platform's class list, the names in its download, and what it
takes back. `senders` says whose a returned file is, and `uploads` writes what goes back.
"""
