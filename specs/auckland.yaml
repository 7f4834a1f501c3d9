# Data: Sutherland (2003), Table 2.4. Two of the four lists are taken as idle among men, and one among women.
title: Diabetes in Auckland, with idle lists
data: { file: data/auckland-partial.csv, strata: [stratum] }
analyses:
  - name: Chosen by AIC               # model (d) of Table 2.5, which prints 22,813
    estimator: partial-stratification
  - name: Model (a), by EM            # printed as 23,528
    estimator: partial-stratification
    options: { method: em }
    stages:
      - fit: { terms: [P:O, O:D] }
