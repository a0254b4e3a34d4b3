"""Edge lists, CSV and matrices. All the guessing is here."""
