# A workload of docs/performance.md. Data: Schaller, Titman and McCrea (2026), Table 1.
data: { file: ../data/stroke.csv }
analyses:
  - estimator: log-linear
    stages:
      - fit: { interval: profile }
