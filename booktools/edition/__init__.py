"""The reader's edition: the book as plain notebooks, which need no extension of Jupyter.

It is derived from the stored sources, and nothing is run. `contents` names the notebooks, and
`targets` numbers what can be referred to. `text` and `code` rewrite one cell, and `pages` puts
the cells together. `archive` packs the notebooks for students, and `earlier_work` finds what
students did in the sources before there was an edition.
"""
