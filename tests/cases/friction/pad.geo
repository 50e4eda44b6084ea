// A pad on a plate, both turned about a skew axis through the origin.
SetFactory("OpenCASCADE");
DefineConstant[turn = 0, cells = 3];
Box(1) = {-1, -1, -0.4, 2, 2, 0.4};
Box(2) = {-0.5, -0.5, 0, 1, 1, 0.25};
Rotate{{1, 2, 3}, {0, 0, 0}, turn}{Volume{1, 2};}
Transfinite Curve{1:12} = cells + 3;
Transfinite Curve{13:24} = cells + 1;
Transfinite Curve{1, 3, 5, 7, 13, 15, 17, 19} = cells;
Transfinite Surface{:};
Recombine Surface{:};
Transfinite Volume{:};
Physical Volume("plate") = {1};
Physical Volume("pad") = {2};
Physical Surface("floor") = {5};
Physical Surface("top") = {12};
