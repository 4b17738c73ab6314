"""Files in and out: JSON, spreadsheet tables, the field's benchmark files and MPS. `loading` chooses among them."""
