version: 1
title: Guided mode of a grounded stack
description: A silicon guide on a spacer of low index, over a conductor.
frequency: 1 THz
structure:
  type: stack
  below: pec
  layers:
    - { thickness: 60 µm, material: { index: 1.5 } }
    - { thickness: 100 µm, material: silicon }
source: { type: mode, polarization: TE, order: 1 }
view: { quantity: Ez.re }
