// A block of width 1 on a long slab.
SetFactory("OpenCASCADE");
DefineConstant[ gap = 0 ];
Rectangle(1) = {-2, -0.5, 0, 8, 0.5};
Rectangle(2) = {0, gap, 0, 1, 0.5};
Physical Surface("slab") = {1};
Physical Surface("block") = {2};
Transfinite Curve{1, 3} = 101;
Transfinite Curve{2, 4} = 7;
Transfinite Curve{5, 7} = 10;
Transfinite Curve{6, 8} = 5;
Transfinite Surface{1, 2};
Recombine Surface{1, 2};
