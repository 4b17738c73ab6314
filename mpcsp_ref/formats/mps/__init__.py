"""Linear programs in MPS, fixed or free.

`lines` finds the sections and fields, `comments` tells a comment from a name, `bounds` reads the BOUNDS section, and
`program` reads the rest and makes the program.
"""
