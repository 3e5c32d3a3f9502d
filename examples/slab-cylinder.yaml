version: 1
title: Silicon cylinder on a slab guide
description: >-
  The coupler of Zhang and Grischkowsky, in contact. The slab's mode comes from the left,
  and feeds many gallery modes at once.
frequency: 1 THz
structure: { type: cylinder, radius: 2.5 mm, material: silicon }
source:
  type: guided-wave
  guide: { thickness: 100 µm, material: silicon }
  gap: 0
view: { quantity: H }
