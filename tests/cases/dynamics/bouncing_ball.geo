// The section of a ball of radius 0.02, which is 0.1 above a floor.
SetFactory("OpenCASCADE");
DefineConstant[size = 0.004];
Disk(1) = {0, 0.12, 0, 0.02};
Rectangle(2) = {0, 0, 0, 0.03, 0.2};
BooleanIntersection(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
Rectangle(4) = {0, -0.01, 0, 0.03, 0.01};
Physical Surface("ball") = {3};
Physical Surface("floor") = {4};
MeshSize{PointsOf{Surface{3};}} = size;
MeshSize{Point In BoundingBox{-1e-3, 0.099, -1, 1e-3, 0.101, 1}} = size / 4;
MeshSize{PointsOf{Surface{4};}} = 0.015;
Mesh.ElementOrder = 2;
