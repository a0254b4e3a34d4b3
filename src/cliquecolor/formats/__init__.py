"""Files: one module a format, and what they share. `catalog` lists the graph formats."""
