# Data: Sutherland (2003), Tables 2.10 and 2.11: the years of forest fires, as the scars on three trees record them.
# A tree that had not yet grown is an idle list. data/fires.csv holds the same data as counts.
title: Forest fires, 1629-1898
data:
  file: data/fires-records.csv
  source: list
  id: id
  strata: [stratum]
  coverage: data/fires-coverage.csv
  exposure: exposure
analyses:
  - name: Model (b)                   # Table 2.12 prints 33.59, or 0.1244 fires a year
    estimator: partial-stratification
    stages:
      - fit: { terms: [A, B, C], hierarchical: false }
  - name: Model (c)
    estimator: partial-stratification
    stages:
      - fit: { terms: [A, B, C, A:B=A:C=B:C], hierarchical: false }
