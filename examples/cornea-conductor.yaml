version: 1
title: Calibration sphere, seen on the screen
description: >-
  The wave that a conducting sphere sends back, 40 mm before its centre,
  where Zarrinkhat et al. overlap it with the incident beam.
frequency: 300 GHz
structure:
  type: sphere
  layers:
    - { radius: 7.5 mm, material: pec }
source: { type: matched-beam, strategy: S6 }
grid: { plane: xy, center: [0, 0, -40 mm], size: 70 mm }
view: { quantity: Ex.re, part: scattered }
