version: 1
title: Mode of a rounded sapphire disk
description: The TE 10 gallery mode sits in the rim of a disk 5 mm across and 2 mm high.
frequency: { resonance: { polarization: TE, order: 10 } }
structure:
  type: revolution
  profile: { radius: 2.5 mm, height: 2 mm }
  material: { index: 3.01 }
source: { type: mode }
grid: { plane: xz, size: [7.5 mm, 4 mm] }
view: { quantity: E }
