"""The model-based tester, after CaDiCaL's Mobical.

A seed gives a small composed instance, whose answer a plain SAT solver finds, and some runs on it. Each run
draws its options and every steering value, so that tiny graphs reach the code that only large ones would.
"""
