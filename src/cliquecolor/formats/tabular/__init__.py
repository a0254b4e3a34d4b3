"""Text that does not announce its format: independent layouts, and the arbiter that chooses among them."""
