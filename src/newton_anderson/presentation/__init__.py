"""Tables, figures and the manuscript's macros. They read CSV files and never solve."""
