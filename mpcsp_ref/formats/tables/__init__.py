"""Tables, as spreadsheets and woodworking programs save them.

A column or row that could change the plan is either understood or refused with its cause. Only what cannot matter is
passed over, with a note. The words are data, in `vocabulary`. In the order in which a table passes through them:

    reading           two files, and the `choices` of the user
    grid, workbook    CSV or xlsx as a heading and rows of cells
    headings          what each column means; `unknown` judges the other columns
    table             the rows that count, with their cells by meaning
    materials         the rows of one material and thickness, in both tables
    sizes, grain      lengths in one unit, and which way a piece may lie
    entries           one for each item or sheet type, with its quantities
    calendar          the periods in order
    orders            all of the above, and then the instance

`cells` and `periods` read the text of a single cell.
"""
