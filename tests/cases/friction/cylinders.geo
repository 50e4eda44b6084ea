// Two half cylinders that touch at the origin.
Geometry.AutoCoherence = 0;
DefineConstant[size = 0.01, radius = 8];
For k In {0:1}
  s = 2 * k - 1;
  n = 10 * k;
  Point(n + 1) = {0, radius * s, 0};
  Point(n + 2) = {-radius, radius * s, 0};
  Point(n + 3) = {0, 0, 0};
  Point(n + 4) = {radius, radius * s, 0};
  Circle(n + 1) = {n + 2, n + 1, n + 3};
  Circle(n + 2) = {n + 3, n + 1, n + 4};
  Line(n + 3) = {n + 4, n + 2};
  Curve Loop(k + 1) = {n + 1, n + 2, n + 3};
  Plane Surface(k + 1) = {k + 1};
EndFor
Field[1] = MathEval;
Field[1].F = Sprintf("%g + 0.25 * (Max(Abs(x) - 0.75, 0) + Abs(y))", size);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.ElementOrder = 2;
Physical Surface("lower") = {1};
Physical Surface("upper") = {2};
