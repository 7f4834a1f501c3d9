# A workload of docs/performance.md. Data: as in ../uk.yaml.
data: { file: ../data/uk-slavery.csv }
analyses:
  - estimator: log-linear
    stages:
      - select: { search: exhaustive, criterion: bic, max-order: 2 }
