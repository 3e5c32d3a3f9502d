version: 1
title: Cornea in a matched beam
description: >-
  A THz beam whose wavefront fits the eye's surface, strategy S1 of Zarrinkhat et al.
  Little of it gets through half a millimetre of stroma.
frequency: 300 GHz
structure:
  type: sphere
  layers:
    - { depth: 0.5 mm, material: water }
    - radius: 7.5 mm
      material:
        bruggeman: { host: { permittivity: 2.9 }, inclusion: water, fraction: 0.6 }
source: { type: matched-beam, strategy: S1 }
grid: { plane: zx, center: [0, 0, -8.4 mm], size: [5 mm, 7 mm] }
view: { quantity: E, scale: log }
