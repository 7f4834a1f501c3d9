# Chan, Silverman and Vincent (2021), section 4.3 and Table 10: four models of each of seven tables.
title: Choosing the p-value threshold
runs: 1000
scenarios:
  - { name: Ned main, fitted: { data: &Ned { file: ../data/netherlands-trafficking.csv }, analyses: &mmain [{ estimator: sparse-mse, stages: [fit] }] } }
  - { name: Ned5 main, fitted: { data: &Ned5 { file: ../data/netherlands-trafficking.csv, merge: { IO: [I, O] } }, analyses: *mmain } }
  - { name: NewOrl main, fitted: { data: &NewOrl { file: ../data/new-orleans.csv }, analyses: *mmain } }
  - { name: NewOrl5 main, fitted: { data: &NewOrl5 { file: ../data/new-orleans.csv, merge: { BEFG: [B, E, F, G] } }, analyses: *mmain } }
  - { name: UK main, fitted: { data: &UK { file: ../data/uk-slavery.csv }, analyses: *mmain } }
  - { name: UK5 main, fitted: { data: &UK5 { file: ../data/uk-slavery.csv, merge: { police: [PF, NCA] } }, analyses: *mmain } }
  - { name: Western main, fitted: { data: &Western { file: ../data/western-site.csv }, analyses: *mmain } }
  - { name: Ned 0.001, fitted: { data: *Ned, analyses: &m001 [{ estimator: sparse-mse, stages: [select: { criterion: p-value, threshold: 0.001 }] }] } }
  - { name: Ned5 0.001, fitted: { data: *Ned5, analyses: *m001 } }
  - { name: NewOrl 0.001, fitted: { data: *NewOrl, analyses: *m001 } }
  - { name: NewOrl5 0.001, fitted: { data: *NewOrl5, analyses: *m001 } }
  - { name: UK 0.001, fitted: { data: *UK, analyses: *m001 } }
  - { name: UK5 0.001, fitted: { data: *UK5, analyses: *m001 } }
  - { name: Western 0.001, fitted: { data: *Western, analyses: *m001 } }
  - { name: Ned 0.05, fitted: { data: *Ned, analyses: &m05 [{ estimator: sparse-mse, stages: [select: { criterion: p-value, threshold: 0.05 }] }] } }
  - { name: Ned5 0.05, fitted: { data: *Ned5, analyses: *m05 } }
  - { name: NewOrl 0.05, fitted: { data: *NewOrl, analyses: *m05 } }
  - { name: NewOrl5 0.05, fitted: { data: *NewOrl5, analyses: *m05 } }
  - { name: UK 0.05, fitted: { data: *UK, analyses: *m05 } }
  - { name: UK5 0.05, fitted: { data: *UK5, analyses: *m05 } }
  - { name: Western 0.05, fitted: { data: *Western, analyses: *m05 } }
  - { name: Ned full, fitted: { data: *Ned, analyses: &mfull [{ estimator: sparse-mse, stages: [fit: { terms: all-pairs }] }] } }
  - { name: Ned5 full, fitted: { data: *Ned5, analyses: *mfull } }
  - { name: NewOrl full, fitted: { data: *NewOrl, analyses: *mfull } }
  - { name: NewOrl5 full, fitted: { data: *NewOrl5, analyses: *mfull } }
  - { name: UK full, fitted: { data: *UK, analyses: *mfull } }
  - { name: UK5 full, fitted: { data: *UK5, analyses: *mfull } }
  - { name: Western full, fitted: { data: *Western, analyses: *mfull } }
analyses:
  - { name: main effects, estimator: sparse-mse, stages: [fit: { interval: log-normal }] }
  - { name: p 0.001, estimator: sparse-mse, stages: [fit: { interval: log-normal }, select: { criterion: p-value, threshold: 0.001 }] }
  - { name: p 0.002, estimator: sparse-mse, stages: [fit: { interval: log-normal }, select: { criterion: p-value, threshold: 0.002 }] }
  - { name: p 0.005, estimator: sparse-mse, stages: [fit: { interval: log-normal }, select: { criterion: p-value, threshold: 0.005 }] }
  - { name: p 0.01, estimator: sparse-mse, stages: [fit: { interval: log-normal }, select: { criterion: p-value, threshold: 0.01 }] }
  - { name: p 0.02, estimator: sparse-mse, stages: [fit: { interval: log-normal }, select: { criterion: p-value, threshold: 0.02 }] }
  - { name: p 0.05, estimator: sparse-mse, stages: [fit: { interval: log-normal }, select: { criterion: p-value, threshold: 0.05 }] }
  - { name: p 0.1, estimator: sparse-mse, stages: [fit: { interval: log-normal }, select: { criterion: p-value, threshold: 0.1 }] }
  - { name: all pairs, estimator: sparse-mse, stages: [fit: { terms: all-pairs, interval: log-normal }] }
