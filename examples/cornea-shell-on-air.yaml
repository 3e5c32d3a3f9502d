version: 1
title: Lossless shell on air
description: >-
  The beam passes the front of the shell, comes to its waist, and returns from the back.
frequency: 300 GHz
structure:
  type: sphere
  layers:
    - { radius: 7 mm, material: air }
    - { radius: 7.5 mm, material: { lossless: stroma } }
source: { type: matched-beam, strategy: S2 }
grid: { plane: zx, size: [26 mm, 18 mm] }
view: { quantity: E }
