// A hollow pin with a play of 0.002 in a ring.
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 0.998};
Disk(2) = {0, 0, 0, 0.5};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
Disk(4) = {0, 0, 0, 1.5};
Disk(5) = {0, 0, 0, 1};
BooleanDifference(6) = {Surface{4}; Delete;}{Surface{5}; Delete;};
Physical Surface("pin") = {3};
Physical Surface("ring") = {6};
Mesh.MeshSizeMax = 0.15;
