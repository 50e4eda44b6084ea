// A sector of a brake disc, cut at its middle plane, and a pad that rests on it.
SetFactory("OpenCASCADE");
DefineConstant[around = 36, across = 5];
Rectangle(1) = {70, -6, 0, 50, 6};
Rectangle(2) = {82, 0, 0, 30, 8};
Rotate{{1, 0, 0}, {0, 0, 0}, Pi / 2}{Surface{1, 2};}
Transfinite Curve{1, 3} = 2 * across - 1;
Transfinite Curve{2, 4} = 4;
Transfinite Curve{5, 7} = across + 1;
Transfinite Curve{6, 8} = 3;
Transfinite Surface{1, 2};
Recombine Surface{1, 2};
Rotate{{0, 0, 1}, {0, 0, 0}, Pi / 36}{Surface{2};}
disc[] = Extrude{{0, 0, 1}, {0, 0, 0}, 2 * Pi / 3}{Surface{1}; Layers{around}; Recombine;};
pad[] = Extrude{{0, 0, 1}, {0, 0, 0}, Pi / 6}{Surface{2}; Layers{around / 3}; Recombine;};
Physical Volume("disc") = {disc[1]};
Physical Volume("pad") = {pad[1]};
