// A square block with nine round holes, which take 53% of its area.
SetFactory("OpenCASCADE");
DefineConstant[ size = 0.12, radius = 0.41 ];
Rectangle(1) = {0, 0, 0, 3, 3};
For k In {0:8}
  Disk(2 + k) = {0.5 + k % 3, 0.5 + Floor(k / 3), 0, radius};
EndFor
BooleanDifference(20) = {Surface{1}; Delete;}{Surface{2:10}; Delete;};
Physical Surface("block") = {20};
Mesh.MeshSizeMax = size;
Mesh.ElementOrder = 2;
