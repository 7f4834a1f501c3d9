title: Counts known only within a range
runs: 400
scenarios:
  - name: masked
    population: [200, 400]
    independent: { A: 0.25, B: 0.2, C: 0.15, D: 0.1 }
    mask: 5
  - name: most overlaps masked
    population: [150, 200]
    independent: { A: 0.3, B: 0.25, C: 0.2 }
    mask: 10
  - name: outsiders
    population: 1500
    independent: { A: 0.3, B: 0.25, C: 0.2 }
    outsiders: { C: [50, 300] }
analyses:
  - { estimator: log-linear, stages: [fit] }
  - { name: with a bootstrap, estimator: log-linear, stages: [fit, bootstrap] }
  - { name: with a search, estimator: log-linear }
