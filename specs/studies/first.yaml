title: Three even lists
runs: 4000
seed: 3
scenarios:
  - { name: even, population: 2000, independent: { A: 0.3, B: 0.3, C: 0.3 } }
analyses:
  - { estimator: log-linear, stages: [ { fit: { interval: profile } } ] }
