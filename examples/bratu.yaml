# ./run snakemake --cores 8 --configfile examples/bratu.yaml
# These join the experiments of config/config.yaml, where they could equally stand.
experiments:
  bratu:
    kind: table
    title: Bratu's problem at its fold
    repeats: 10
    <<: &bratu
      problem: examples/bratu.py
      n: 99
      methods: [newton, anderson(1), "anderson(1,adaptive-gamma)", "kelley-suresh(1.0,0.9)"]

  bratu-history:
    kind: history
    title: Bratu's problem at its fold
    <<: *bratu

  bratu-domain:
    kind: domain
    title: Bratu's problem on five points, from starts that are 0 but for u₂ and u₄
    problem: examples/bratu.py
    n: 5
    coordinates: [2, 4]
    x1_range: [-2, 4]
    x2_range: [-2, 4]
    x1_label: Start u₂
    x2_label: Start u₄
    resolution: 25
    max_iterations: 50
    methods: [newton, anderson(1)]
