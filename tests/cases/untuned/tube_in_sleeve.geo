Point(1) = {0, 0, 0};
radii[] = {8, 10, 10.005, 16};
For i In {0:3}
  Point(10 + i) = {radii[i], 0, 0};
  Point(20 + i) = {0, radii[i], 0};
  Circle(1 + i) = {10 + i, 1, 20 + i};
  Transfinite Curve{1 + i} = 13;
EndFor
For i In {0:2}
  Line(10 + i) = {10 + i, 11 + i};
  Line(20 + i) = {20 + i, 21 + i};
  Transfinite Curve{10 + i, 20 + i} = (i == 1 ? 2 : 5);
  Curve Loop(1 + i) = {10 + i, 2 + i, -20 - i, -1 - i};
  Plane Surface(1 + i) = {1 + i};
  Transfinite Surface{1 + i};
  Recombine Surface{1 + i};
EndFor
Physical Surface("tube") = {1};
Physical Surface("gap") = {2};
Physical Surface("sleeve") = {3};
Physical Curve("bore") = {1};
