// A square beam that is 200 times as long as it is thick, in quadratic tetrahedra.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 400, 2, 2};
MeshSize{PointsOf{Volume{1};}} = 0.7;
Physical Volume("beam") = {1};
Mesh.ElementOrder = 2;
