// A quarter of the cylinder, and one plate.
SetFactory("OpenCASCADE");
DefineConstant[size = 20];
Disk(3) = {0, 0, 0, 200};
Rectangle(4) = {0, 0, 0, 250, 250};
BooleanIntersection(1) = {Surface{3}; Delete;}{Surface{4}; Delete;};
Rectangle(2) = {0, 200, 0, 400, 40};
MeshSize{PointsOf{Surface{1};}} = size;
MeshSize{PointsOf{Surface{2};}} = 50;
Mesh.RecombineAll = 1;
Mesh.RecombinationAlgorithm = 3;
Mesh.ElementOrder = 2;
Physical Surface("rubber") = {1};
Physical Surface("plate") = {2};
