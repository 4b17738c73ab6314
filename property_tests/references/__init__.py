"""Slow, plain answers for the properties to compare with. They are written from the rules, not from the kernel."""
