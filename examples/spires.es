// A hall carries five smaller ones on its roof, and each of those does the same.

{ color #f0e2c8 } precinct

rule precinct maxdepth 6 {
  temple
  { x 1.15 z 1.15 y -0.27 s 0.46 } precinct
  { x 1.5 z -0.6 y -0.27 s 0.46 ry 45 } precinct
  { x -0.6 z 1.5 y -0.27 s 0.46 ry -45 } precinct
}

rule temple maxdepth 16 {
  hall
  { y 0.89 s 0.64 hue -1 sat 1.13 } temple
  4 * { ry 90 } turret
}

rule turret { { x 0.44 z 0.44 y 0.695 s 0.25 sat 1.13 } temple }

rule hall {
  { y -0.47 s 1.3 0.06 1.3 } box
  { y -0.41 s 1.16 0.06 1.16 } box
  { y 0.42 s 1 0.08 1 } box
  { y 0.485 s 1.1 0.05 1.1 } box
  { y 0.54 s 1.22 0.06 1.22 } box
  { s 0.5 0.8 0.5 color #1c7884 } box
  4 * { ry 90 } colonnade
}

rule colonnade { 1 * { z 0.43 x -0.43 } 4 * { x 0.215 } column }

rule column {
  { s 0.06 0.8 0.06 } box
  { s 0.06 0.8 0.06 ry 45 } box
  { y 0.36 s 0.12 0.04 0.12 } box
  { y -0.36 s 0.11 0.04 0.11 } box
}
