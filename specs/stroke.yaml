# Data: Schaller, Titman and McCrea (2026), Table 1, from Du et al. (1997).
title: First-ever stroke, North-West England, 1994-95
data: { file: data/stroke.csv }
analyses:
  - name: Forward by AIC             # the paper's Table 4 prints 1,015.78
    estimator: log-linear
    stages:
      - select: { search: forward, criterion: aic, improvement: 2 }
      - bootstrap
