// Depth first, where no generations are counted.
set recursion depth
set maxdepth 3
one
rule one md 5 { box { x 2 hue 30 } one { z 2 s 0.8 } two }
rule two md 2 > sphere { { y 1 rx 15 } two { x 0.5 s 0.5 } box }
