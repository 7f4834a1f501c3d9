# Data: Schaller, Titman and McCrea (2026), Table 1, from Du et al. (1997).
# The analyses are those of the paper's Table 4; docs/methods/markov-chain.md explains where its figures differ.
title: First-ever stroke, North-West England, 1994-95
data: { file: data/stroke.csv }
analyses:
  - name: Chain, forward
    estimator: ctmc-absorbing
    options: &deaths { absorbing: [deaths] }
    stages:
      - select: { search: forward, criterion: aic, improvement: 2 }
      - bootstrap: { replicates: 1000 }
  - name: Chain, accelerated
    estimator: ctmc-absorbing
    options: *deaths
    stages:
      - select: { search: forward, empty-overlaps: skip }     # the paper never tries an empty overlap
      - &as-printed { fit: { interval: wald, variance: poisson } }
  - name: Chain, backward-forward
    estimator: ctmc-absorbing
    options: *deaths
    stages:
      - select: { search: backward-forward, empty-overlaps: skip }
      - *as-printed
  - name: Log-linear, forward
    estimator: log-linear
    stages:
      - select: { search: forward, improvement: 2 }
      - bootstrap: { replicates: 1000 }
  - name: Log-linear, accelerated
    estimator: log-linear
    stages:
      - select: { search: forward }
      - fit: { interval: log-wald }
  - name: Log-linear, pairs with deaths forced
    estimator: log-linear
    options: *deaths
    stages:
      - select: { search: forward, improvement: 2 }
      - fit: { interval: log-wald }
