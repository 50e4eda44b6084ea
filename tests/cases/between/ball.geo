// A quarter of a ball of radius 10 that touches a block, finest where they meet.
SetFactory("OpenCASCADE");
DefineConstant[ size = 0.1 ];
Box(1) = {0, 0, -10, 10, 10, 10};
Sphere(2) = {0, 0, 10, 10};
Box(3) = {0, 0, 0, 10, 10, 10};
BooleanIntersection(4) = {Volume{2}; Delete;}{Volume{3}; Delete;};
Physical Volume("block") = {1};
Physical Volume("ball") = {4};
Field[1] = MathEval;
Field[1].F = Sprintf("%g + 0.5 * max(0, sqrt(x^2 + y^2 + z^2) - 0.5)", size);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeMax = 3;
Mesh.ElementOrder = 2;
