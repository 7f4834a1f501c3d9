# Lists of very unequal sizes, and people who differ in how easily they are found.
title: The headline on many lists
runs: 400
scenarios:
  - name: 12 lists
    population: 6000
    catchability:
      spread: [0, 0.5, 1]
      lists: { L1: 0.310, L2: 0.205, L3: 0.157, L4: 0.129, L5: 0.110, L6: 0.097, L7: 0.087, L8: 0.079, L9: 0.072,
               L10: 0.067, L11: 0.062, L12: 0.058 }
  - name: 20 lists
    population: 6000
    catchability:
      spread: [0, 0.5, 1]
      lists: { L1: 0.310, L2: 0.205, L3: 0.157, L4: 0.129, L5: 0.110, L6: 0.097, L7: 0.087, L8: 0.079, L9: 0.072,
               L10: 0.067, L11: 0.062, L12: 0.058, L13: 0.055, L14: 0.052, L15: 0.049, L16: 0.047, L17: 0.045, L18: 0.043,
               L19: 0.041, L20: 0.039 }
  - name: 34 lists
    population: 6000
    catchability:
      spread: [0, 0.5, 1]
      lists: { L1: 0.310, L2: 0.205, L3: 0.157, L4: 0.129, L5: 0.110, L6: 0.097, L7: 0.087, L8: 0.079, L9: 0.072,
               L10: 0.067, L11: 0.062, L12: 0.058, L13: 0.055, L14: 0.052, L15: 0.049, L16: 0.047, L17: 0.045, L18: 0.043,
               L19: 0.041, L20: 0.039, L21: 0.038, L22: 0.037, L23: 0.035, L24: 0.034, L25: 0.033, L26: 0.032, L27: 0.031,
               L28: 0.030, L29: 0.030, L30: 0.029, L31: 0.028, L32: 0.027, L33: 0.027, L34: 0.026 }
analyses:
  - headline
