// A sector of a tube with radii 10 and 20, or with `whole` the full ring on an uneven mesh.
DefineConstant[ degrees = 30, order = 2, whole = 0 ];
SetFactory("OpenCASCADE");

If (whole)
  Disk(2) = {0, 0, 0, 20};
  Disk(3) = {0, 0, 0, 10};
  BooleanDifference(1) = {Surface{2}; Delete;}{Surface{3}; Delete;};
  Physical Curve("bore") = Curve In BoundingBox{-11, -11, -1, 11, 11, 1};
  Field[1] = MathEval;
  Field[1].F = "2.5 + (x + y) / 20";
  Background Field = 1;
Else
  angle = degrees * Pi / 180;
  Point(1) = {0, 0, 0};
  Point(2) = {10, 0, 0};
  Point(3) = {20, 0, 0};
  Point(4) = {20 * Cos(angle), 20 * Sin(angle), 0};
  Point(5) = {10 * Cos(angle), 10 * Sin(angle), 0};
  Line(1) = {2, 3};
  Circle(2) = {3, 1, 4};
  Line(3) = {4, 5};
  Circle(4) = {5, 1, 2};
  Curve Loop(1) = {1:4};
  Plane Surface(1) = {1};
  Physical Curve("flat_cut") = {1};
  Physical Curve("inclined_cut") = {3};
  Physical Curve("bore") = {4};
  Physical Curve("skin") = {2};
  Mesh.MeshSizeMax = 2;
EndIf
Physical Surface("wall") = {1};
Mesh.ElementOrder = order;
