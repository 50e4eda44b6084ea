// A hollow shaft, pressed into a bush with an unlike mesh.
SetFactory("OpenCASCADE");
DefineConstant[ interference = 0.01, order = 1 ];
Disk(1) = {0, 0, 0, 10 + interference};
Disk(2) = {0, 0, 0, 5};
Disk(3) = {0, 0, 0, 16};
Disk(4) = {0, 0, 0, 10};
BooleanDifference(5) = {Surface{1}; Delete;}{Surface{2}; Delete;};
BooleanDifference(6) = {Surface{3}; Delete;}{Surface{4}; Delete;};
Physical Surface("shaft") = {5};
Physical Surface("bush") = {6};
MeshSize{PointsOf{Surface{5};}} = 1.1 * order;
MeshSize{PointsOf{Surface{6};}} = 1.5 * order;
Mesh.ElementOrder = order;
