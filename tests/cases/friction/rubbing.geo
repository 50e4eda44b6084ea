// A block on the left end of a longer one.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 5, 1.25};
Rectangle(2) = {0, 1.25, 0, 1.25, 1.25};
Transfinite Curve{1, 3} = 21;
Transfinite Curve{2, 4, 5, 6, 7, 8} = 7;
Transfinite Surface{1, 2};
Recombine Surface{1, 2};
Physical Surface("fixed") = {1};
Physical Surface("slider") = {2};
