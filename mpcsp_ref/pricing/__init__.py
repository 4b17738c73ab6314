"""The best guillotine pattern at given item values, by search of the AND/OR graph. It knows nothing of LPs."""
