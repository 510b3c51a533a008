"""The audit of the paper. `sections` has the claims, in the paper's order. The rest runs them:

report    what the audit says, as text, JSON and the table of docs/paper.md
export    the recomputed tables, as Markdown, LaTeX and a picture
review    sets each claim beside its printed value, and tries its controls
printed   reads the file of printed values
claims    what a claim is
surveys   runs a claim over its cases, and counts them
controls  changes under which a claim must come out false
scope     what the claims are about
values    when two values agree, and how they are written
"""
