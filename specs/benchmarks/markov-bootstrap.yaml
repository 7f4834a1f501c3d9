# A workload of docs/performance.md. Data: Schaller, Titman and McCrea (2026), Table 1.
data: { file: ../data/stroke.csv }
analyses:
  - estimator: ctmc-absorbing
    options: { absorbing: [deaths] }
    stages:
      - select: { search: forward, criterion: aic, improvement: 2 }
      - bootstrap: { replicates: 1000, interval: bca }
