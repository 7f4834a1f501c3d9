# Sutherland (2003), Tables 4.3 and 4.4. The source's lists have fixed sizes, and these have random ones.
title: Records that lack a tag
runs: 1000
scenarios:
  - { name: two lists keep 0.95, population: 40000, missing-tags: { lists: { A: 0.05, B: 0.05 }, tags: { x: 0.95, y: 0.95 } } }
  - { name: two lists keep 0.80, population: 40000, missing-tags: { lists: { A: 0.05, B: 0.05 }, tags: { x: 0.8, y: 0.8 } } }
  - { name: three lists keep 0.95, population: 40000, missing-tags: { lists: { A: 0.05, B: 0.05, C: 0.05 }, tags: { x: 0.95, y: 0.95 } } }
analyses:
  - { estimator: unmatched-tags, stages: [fit: { model: tag }] }
