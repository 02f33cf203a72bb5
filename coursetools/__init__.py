"""Set, hand out and grade assignments. docs/teaching.md is the manual.

Setting: `assignment` reads a source notebook, with its `parameters`, and runs the `model`
solution. `course` keeps the lecturer's folder, and `roster` reads a `class_list` for it, without
its `footers`. `handout` makes the notebooks, `posted` and `lookup` the class's one, and `leaks`
checks them. `rehearsal` tries an assignment out.

Collecting: `unpacking` opens what came back, `returned` reads each file, `owners` finds whose it
is, and `choosing` picks one; `collecting` joins those. `mending` restores the cells that were
`given`, with `edits` and `statements`.

Marking: `running` runs a `plan` of the work, and the `probe` reads its answers. `following` follows
its slips through, and `scoring` judges it, with the `figures` for feedback; `marking` joins those.
`similarity` looks for copies.

`grading` drives all that, keeps the `records` and `settings`, and writes the `marks`, the `pages`,
the `report`, and the uploads for the `platforms`.
"""
