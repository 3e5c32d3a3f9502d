version: 1
title: Silicon disk on an image guide
description: >-
  Near critical coupling the wave from the left stays in the disk, and little goes on.
  From the thesis on gallery-mode sensors, Fig. 5.6.
frequency: { resonance: { polarization: WGH, order: 5 } }
structure:
  type: disk
  radius: 4.75 mm
  height: 1 mm
  material: { permittivity: 11.2, lossTangent: 0.001 }
  ground: { conductivity: 3.5e7 }
source:
  type: image-guide
  guide: { width: 1 mm, height: 2.1 mm, material: alumina }
  gap: 0.9 mm
view: { quantity: E }
