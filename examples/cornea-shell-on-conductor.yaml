version: 1
title: Lossless shell on a conductor
description: >-
  With the stroma's loss taken away, the shell is a cavity in which the beam walks off.
frequency: 200 GHz
structure:
  type: sphere
  layers:
    - { radius: 7 mm, material: pec }
    - { radius: 7.5 mm, material: { lossless: stroma } }
source: { type: matched-beam, strategy: S6 }
grid: { plane: zx, center: [0, 0, -9 mm], size: [9 mm, 10 mm] }
view: { quantity: E }
