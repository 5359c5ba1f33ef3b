"""`root`: the search for an answer, where `solve` runs one named method."""
