// An eighth of a sphere over a quarter of a block, in mm, on tetrahedra.
DefineConstant[ size = 0.3, clearance = 0.3 ];
SetFactory("OpenCASCADE");
radius = 50;
reach = 7;

Sphere(1) = {0, 0, radius + clearance, radius, -Pi / 2, 0, Pi / 2};
Box(2) = {0, 0, -100, 100, 100, 100};
Cylinder(3) = {0, 0, 0, 0, 0, 5, reach, Pi / 2};
BooleanDifference(4) = { Volume{3}; Delete; }{ Volume{1}; };
BooleanFragments{ Volume{1, 2, 4}; Delete; }{}

Physical Volume("sphere") = {1};
Physical Volume("block") = {2};
Physical Volume("gap") = {4};

Field[1] = MathEval;
Field[1].F = Sprintf("%g * (1 + 0.7 * Max(0, Sqrt(x^2 + y^2 + 2 * z^2) - 5.5))", size);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeMax = 15;
