"""The default method: it simplifies the problem, and races engines on what is left.

`ladder` picks k, `piece` and `listed` take the graph apart, `engines` lists what runs, and `scheduler`
runs it.
"""
