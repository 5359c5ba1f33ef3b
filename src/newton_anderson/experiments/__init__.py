"""The kinds of experiment. `kind: NAME` in a config is the module of that name.

Each has a named tuple of all that its results depend on, which is `read` from the config. Snakemake
reruns a job when that tuple changes.
"""
