SetFactory("OpenCASCADE");
Rectangle(1) = {0, -10, 0, 10, 10};
Disk(2) = {0, 10.005, 0, 10, 10};
Rectangle(3) = {0, 0, 0, 10, 10.005};
BooleanIntersection(4) = {Surface{2}; Delete;}{Surface{3}; Delete;};
Rectangle(5) = {0, 0, 0, 0.4, 0.5};
BooleanDifference(6) = {Surface{5}; Delete;}{Surface{1, 4};};
BooleanFragments{Surface{1, 4, 6}; Delete;}{}
Physical Surface("block") = {1};
Physical Surface("roller") = {4};
Physical Surface("gap") = {6};
MeshSize{PointsOf{Surface{1, 4};}} = 1.5;
MeshSize{PointsOf{Surface{6};}} = 0.006;
