// A 2.62 mm O-ring in a piston's groove, and the bore around it. x is the radius.
SetFactory("OpenCASCADE");
DefineConstant[size = 0.12];
Disk(1) = {11.29, 0, 0, 1.31};
Rectangle(4) = {8, -3.5, 0, 3.95, 7};
Rectangle(5) = {10, -1.6, 0, 3, 3.2};
BooleanDifference(2) = {Surface{4}; Delete;}{Surface{5}; Delete;};
Rectangle(3) = {12, -3.5, 0, 2, 7};
MeshSize{PointsOf{Surface{2, 3};}} = 0.5;
MeshSize{PointsOf{Surface{1};}} = size;
Mesh.RecombineAll = 1;
Mesh.RecombinationAlgorithm = 3;
Mesh.ElementOrder = 2;
Physical Surface("ring") = {1};
Physical Surface("piston") = {2};
Physical Surface("bore") = {3};
