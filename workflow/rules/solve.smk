# Solver runs: one CSV for each experiment.

RESULTS = expand("results/{name}.csv", name=study.kinds)

TILED = [name for name in study.named("domain") if study.tiles(name) > 1]


rule solve:
    input:
        code("solve.py"),
        user_files,
    output:
        "results/{name}.csv",
    log:
        "logs/solve/{name}.log",
    wildcard_constraints:
        name=one_of(study.named("table", "history", "minpack")),
    priority: 1  # other jobs wait for these
    threads: 1
    resources:
        mem_mb=memory_mb,
        runtime=60,
    params:
        kind=lambda wildcards: study.kinds[wildcards.name],
        spec=spec,
    message:
        "Solving {wildcards.name}"
    script:
        "../../scripts/solve.py"


rule time_table:
    input:
        code("time_table.py"),
        user_files,
        rows="results/{name}.csv",
    output:
        "results/times/{name}.csv",
    log:
        "logs/times/{name}.log",
    wildcard_constraints:
        name=one_of(study.repeats),
    threads: whole_machine
    resources:
        mem_mb=memory_mb,
        runtime=120,
    params:
        spec=spec,
        repeats=lambda wildcards: study.repeats[wildcards.name],
    message:
        "Timing {wildcards.name}"
    script:
        "../../scripts/time_table.py"


rule solve_grid:
    input:
        code("solve_grid.py"),
        user_files,
    output:
        "results/{name}.csv",
    log:
        "logs/solve/{name}.log",
    wildcard_constraints:
        name=one_of(set(study.named("domain")) - set(TILED)),
    priority: 1
    threads: 1
    resources:
        mem_mb=memory_mb,
        runtime=120,
    params:
        spec=spec,
    message:
        "Solving the grid of {wildcards.name}"
    script:
        "../../scripts/solve_grid.py"


rule solve_tile:
    input:
        code("solve_tile.py"),
        user_files,
    output:
        temp("results/tiles/{name}.{tile}-of-{tiles}.npy"),
    log:
        "logs/solve/{name}.{tile}-of-{tiles}.log",
    wildcard_constraints:
        name=one_of(TILED),
    threads: 1
    resources:
        mem_mb=memory_mb,
        runtime=120,
    params:
        spec=spec,
    message:
        "Solving {wildcards.name}, tile {wildcards.tile} of {wildcards.tiles}"
    script:
        "../../scripts/solve_tile.py"


rule join_tiles:
    input:
        # Tiles are deleted once joined, so what they depend on is repeated here.
        code("join_tiles.py"),
        code("solve_tile.py"),
        user_files,
        tiles=lambda wildcards: [
            f"results/tiles/{wildcards.name}.{tile + 1}-of-{study.tiles(wildcards.name)}.npy"
            for tile in range(study.tiles(wildcards.name))
        ],
    output:
        "results/{name}.csv",
    wildcard_constraints:
        name=one_of(TILED),
    threads: 1
    resources:
        mem_mb=1000,
        runtime=60,
    params:
        spec=spec,
    message:
        "Joining the tiles of {wildcards.name}"
    script:
        "../../scripts/join_tiles.py"
