// A quarter ring of radii 1 and 2, and on request a second one of radii 2.5 and 3.
DefineConstant[second = 0, drawn = 0];
radii[] = {1, 2, 2.5, 3};
Point(1) = {0, 0, 0};
For k In {0:1 + 2 * second}
  Point(10 + k) = {radii[k], 0, 0};
  Point(20 + k) = {0, radii[k], 0};
  Circle(10 + k) = {10 + k, 1, 20 + k};
  Transfinite Curve{10 + k} = 13 + Floor(k / 2) * 4;
EndFor
For k In {0:2 * second:2}
  Line(20 + k) = {10 + k, 11 + k};
  Line(30 + k) = {20 + k, 21 + k};
  Transfinite Curve{20 + k, 30 + k} = 9 - 3 * k;
  Curve Loop(k + 1) = {20 + k, 11 + k, -(30 + k), -(10 + k)};
  Plane Surface(k + 1) = {k + 1};
  Transfinite Surface{k + 1};
  Recombine Surface{k + 1};
EndFor
Physical Surface("shell") = {1};
If (second)
  Physical Surface("second") = {3};
EndIf
If (drawn)
  Line(41) = {11, 12};
  Line(42) = {21, 22};
  Transfinite Curve{41, 42} = 4;
  Curve Loop(5) = {41, 12, -42, -11};
  Plane Surface(5) = {5};
  Physical Surface("gap") = {5};
EndIf
Physical Curve("inside") = {10};
Physical Curve("outside") = {11};
Mesh.ElementOrder = 2;
