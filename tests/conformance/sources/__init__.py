"""The requests of the vectors, with a module for each file that is shipped."""
