"""Follow-through: a slip is charged once, and not again on each part that builds on it.

A later part that lost marks is tried again, by the student's own code, with their earlier slips
put right. If it is then right, it loses nothing. So any sound method is credited, and a typed
figure never is. `asking` sets this going in a second kernel, where `replay` runs pieces of the
notebook and `repairs` finds what to put right, for the `parts` that lost marks, by trying other
`values` and small `corrections`.
"""
