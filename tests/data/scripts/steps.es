// Every kind of step, loops within loops, and a limit on generations.
#define turn rx 20 ry -35 rz 50
set maxdepth 7
{ reflect 1 2 -1 x 1/3 color teal } box
{ matrix 1 0.2 0 0 0.9 0.4 -0.3 0 1.1 fy z 2 sat 0.5 b 0.8 } Arm
2 * { x 2 h 40 } 3 * { y 1.5 turn sat 0.8 } pair
0 * { fz z -1 } pair
rule arm { { turn s 0.9 1.1 0.7 y 1 hue -50 blend #2080ff 0.3 } arm  pair }
rule pair { { b 0.5 color gold s 0.5 } box { b 3 x 1 s 2 0.5 0.4 } sphere }
