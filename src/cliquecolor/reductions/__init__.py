"""The paper's lower-bound constructions."""
