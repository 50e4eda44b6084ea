SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 100, 0.5};
Rectangle(2) = {0, 0.5, 0, 100, 0.5};
BooleanFragments{Surface{1, 2}; Delete;}{}
Rectangle(3) = {90, 3, 0, 14, 1};
Physical Surface("a") = {1};
Physical Surface("b") = {2};
Physical Surface("stop") = {3};
Mesh.MeshSizeMax = 1;
Mesh.MeshSizeMin = 1;
