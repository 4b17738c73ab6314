"""Tables, as spreadsheets save them.

`grid` finds the cells, `cells` reads what is in them, `headings` knows what the columns are called, `periods` puts
periods in order, and `orders` makes an instance of an item table and a sheet table.
"""
