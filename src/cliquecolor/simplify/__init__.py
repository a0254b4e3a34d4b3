"""One rule a module. Each gives smaller parts, and lifts their colorings back."""
