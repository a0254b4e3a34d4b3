"""The default method: rules take a graph apart, and engines race on what is left.

`ladder` picks k, `table` lists every rule and engine, and `race` is the loop that goes through it.
"""
