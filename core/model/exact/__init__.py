"""The exact view of the rules: the cheapest timing of a sequence of stops.

`passes`, and all that it calls, is written once and run twice: as plain Python for what is shown and stored,
and compiled in the solver processes. So it uses only loops, numbers and fields of records.
"""
