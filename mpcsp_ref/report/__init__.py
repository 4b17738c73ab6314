"""Reports for people: text, pictures and a page that holds both. Each is a pure function that returns a string."""
