# Sutherland (2003), Table 3.6. The source's lists have fixed sizes, and these have random ones.
title: Lists that do not all share a tag
runs: 1000
scenarios:
  - name: lists of 2000
    population: 60000
    unshared-tags: { lists: { A: 0.03333, B: 0.03333, C: 0.03333, D: 0.03333 }, tags: &tags { A: x, B: x, C: [x, y], D: y } }
  - name: lists of 4000
    population: 60000
    unshared-tags: { lists: { A: 0.06667, B: 0.06667, C: 0.06667, D: 0.06667 }, tags: *tags }
  - name: lists of 6000
    population: 60000
    unshared-tags: { lists: { A: 0.10000, B: 0.10000, C: 0.10000, D: 0.10000 }, tags: *tags }
analyses:
  - { estimator: incomplete-tags, stages: [fit] }
