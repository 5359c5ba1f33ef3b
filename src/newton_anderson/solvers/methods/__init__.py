"""One file a method family. Each update serves single solves, grids and high precision."""
