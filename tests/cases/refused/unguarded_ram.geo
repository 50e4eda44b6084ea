SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1};
Rectangle(2) = {0, 1.1, 0, 1, 0.5};
Rectangle(3) = {1.1, 0.3, 0, 1, 0.4};
Physical Surface("base") = {1};
Physical Surface("lid") = {2};
Physical Surface("ram") = {3};
Mesh.MeshSizeMax = 0.1;
