# Data: Sutherland (2003), Table 4.2, an artificial example. On the first list, 192 records lack tag A.
title: An urban population, with records that cannot be matched
data: { file: data/urban-unmatched.csv, lists: [list_1, list_2], tags: [tag_A, tag_B] }
analyses:
  - name: Chosen by QIC
    estimator: unmatched-tags
  - name: As published                # 22,159
    estimator: unmatched-tags
    options: { add: 0.1 }
    stages:
      - fit: { model: tag }
  - name: Partial likelihood          # 22,098
    estimator: unmatched-tags
    options: { add: 0.1, method: partial-likelihood }
    stages:
      - fit: { model: tag }
