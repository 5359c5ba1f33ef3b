import shlex

TILES = "tile_starts=15000"


def test_tiles_on_a_cluster_give_the_untiled_result(built, fresh):
    # The "cluster" runs each job script in the background, noting what the job asked for.
    submit = fresh / "submit"
    submit.write_text('echo "$1 $2 $3 $4" >>jobs.txt\nsh "$5" >/dev/null 2>&1 &\necho $!\n')
    command = f"sh {shlex.quote(str(submit))} {{rule}} {{threads}} "
    fresh.snakemake(
        "results/figure3.csv",
        *("--executor", "cluster-generic", "--jobs", "3", "--seconds-between-status-checks", "1"),
        *("--cluster-generic-submit-cmd", command + "{resources.mem_mb} {resources.runtime}"),
        *("--config", TILES),
    )
    jobs = (fresh / "jobs.txt").read_text().splitlines()
    assert jobs == ["solve_tile 1 1001 120"] * 3 + ["join_tiles 1 1001 120"]
    assert fresh.csv_files() == {"figure3.csv": (built / "results/figure3.csv").read_bytes()}
    # Its records are as good as local ones, and the deleted tiles are not missed.
    assert "Nothing to be done" in fresh.snakemake("results/figure3.csv", "--config", TILES)
