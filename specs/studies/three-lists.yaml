# "Exploring Capture Recapture Methods: From Historical Origins to Modern Applications", Tables 2 and 3. The source's lists have fixed sizes, and these have random ones.
title: Two lists or three
runs: 1000
scenarios:
  - { name: two lists at 0.2, population: 500, independent: { A: 0.2, B: 0.2 } }
  - { name: two lists at 0.3, population: 500, independent: { A: 0.3, B: 0.3 } }
  - { name: three lists at 0.1, population: 500, independent: { A: 0.1, B: 0.1, C: 0.1 } }
  - { name: three lists at 0.2, population: 500, independent: { A: 0.2, B: 0.2, C: 0.2 } }
  - { name: three lists at 0.4, population: 500, independent: { A: 0.4, B: 0.4, C: 0.4 } }
analyses:
  - { estimator: sample-coverage, stages: [fit] }
