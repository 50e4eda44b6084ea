// Half of a hub, on a shaft whose radius is 0.06 larger than its bore. x is the radius.
SetFactory("OpenCASCADE");
DefineConstant[size = 1, shaft_length = 30];
Rectangle(1) = {0, 0, 0, 20.06, shaft_length};
Rectangle(2) = {20, 0, 0, 20, 15};
Mesh.MeshSizeMax = size;
Mesh.RecombineAll = 1;
Mesh.RecombinationAlgorithm = 3;
Physical Surface("shaft") = {1};
Physical Surface("hub") = {2};
