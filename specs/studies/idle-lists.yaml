# Sutherland (2003), section 2.4, with independent lists. The chances are those of the list effects -1, -0.8, -0.5 and -0.3.
title: Lists that are idle in one stratum
runs: 1000
scenarios:
  - name: two strata
    population: [10000, 20000, 40000]
    idle-lists:
      lists: { A: 0.26894, B: 0.31003, C: 0.37754, D: 0.42556 }
      strata: { first: [B, C], second: [A, C, D] }
analyses:
  - { name: joint model, estimator: partial-stratification, stages: [fit: { terms: [A, B, C, D], hierarchical: false }] }
  - { name: strata apart, estimator: log-linear, by: [stratum], stages: [fit] }
