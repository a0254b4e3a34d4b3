"""All that a proof asks its reader to trust. It shares no code with the solvers or the finder of hints."""
