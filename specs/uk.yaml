# Data: Chan, Silverman and Vincent (2021), Table 7, from Bales, Hesketh and Silverman (2015).
# Lists: local authorities, non-government organisations, police forces, government organisations,
# the general public and the National Crime Agency. The original analysis joined PF and NCA, as here.
title: Victims of modern slavery, United Kingdom
data:
  file: data/uk-slavery.csv
  merge: { police: [PF, NCA] }
analyses:
  - name: Stepwise, p at most 0.02
    estimator: sparse-mse
  - name: Best pairs by BIC
    estimator: log-linear
    stages:
      - select: { search: exhaustive, criterion: bic, max-order: 2 }
      - bootstrap
  - name: Pairs averaged by AIC
    estimator: log-linear
    stages:
      - select: { search: exhaustive, criterion: aic, max-order: 2, average: true }
