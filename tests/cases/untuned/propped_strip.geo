SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 80, 4, 1};
Box(2) = {76, 0, -0.15, 4, 4, 0.15};
BooleanFragments{Volume{1, 2}; Delete;}{}
Physical Volume("strip") = {1};
Physical Volume("gap") = {2};
Mesh.MeshSizeMax = 2;
