"""The formats that announce what they are, one a module."""
