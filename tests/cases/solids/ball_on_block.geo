// The lower half of a ball of radius 5, resting on a block; x is the radius. The cells have the
// given size within `reach` of the point of contact.
DefineConstant[size = 0.08, reach = 1.6, width = 12, boxes = 1];
Point(1) = {0, 0, 0};
Point(2) = {width, 0, 0};
Point(3) = {width, -width, 0};
Point(4) = {0, -width, 0};
Point(5) = {0, 1e-6, 0};
Point(6) = {0, 5 + 1e-6, 0};
Point(7) = {5, 5 + 1e-6, 0};
For k In {1:4}
  Line(k) = {k % 4 + 1, k};
EndFor
Circle(5) = {5, 6, 7};
Line(6) = {7, 6};
Line(7) = {6, 5};
Curve Loop(1) = {4:1:-1};
Curve Loop(2) = {5:7};
Plane Surface(1) = {1};
Plane Surface(2) = {2};
Field[1] = MathEval;
Field[1].F = Sprintf("%g + 0.3 * max(0, sqrt(x^2 + y^2) - %g)", size, reach);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
Mesh.RecombineAll = boxes;
Mesh.RecombinationAlgorithm = 3;
Mesh.ElementOrder = 2;
Physical Surface("block") = {1};
Physical Surface("ball") = {2};
