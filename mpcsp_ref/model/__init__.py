"""Frozen data and no algorithms: what an instance is, and what an answer is."""
