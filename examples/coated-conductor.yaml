version: 1
title: THz beam on a coated conductor
description: A focused beam meets a metal ball under half a millimetre of lossy film, and returns as a standing wave.
frequency: 300 GHz
structure:
  type: sphere
  layers:
    - { radius: 7 mm, material: pec }
    - { radius: 7.5 mm, material: { index: [2.17, 0.1] } }
source: { type: gaussian-beam, waist: 1 mm, focus: [2 mm, 0, -7 mm], polarization: [0, 1, 0] }
grid: { plane: xz, center: [3 mm, 0, -10 mm], size: [16 mm, 12 mm] }
view: { quantity: Ey.re }
