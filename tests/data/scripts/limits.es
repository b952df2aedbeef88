// Sizes and the count of objects end it.
set maxobjects 60
set minsize 0.55
set maxsize 2.5
twig
rule twig { box { y 1 rz 30 s 0.7 0.9 0.8 } twig { x 1 ry 20 s 1.15 } twig { z 1 s 0.5 } twig }
