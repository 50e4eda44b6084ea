// A quarter of a steel ball over a block, in mm, as CAD would give it.
SetFactory("OpenCASCADE");
DefineConstant[ size = 0.07, far_size = 2.5, drawn = 1 ];
Box(1) = {0, 0, -10, 10, 10, 10};
Sphere(2) = {0, 0, 10.02, 10};
Box(3) = {0, 0, 0, 10, 10, 10.02};
BooleanIntersection(4) = {Volume{2}; Delete;}{Volume{3}; Delete;};
Box(5) = {0, 0, 0, 1.2, 1.2, 1};
BooleanDifference(6) = {Volume{5}; Delete;}{Volume{4};};
BooleanFragments{Volume{1, 4, 6}; Delete;}{}
Physical Volume("block") = {1};
Physical Volume("ball") = {4};
MeshSize{PointsOf{Volume{1, 4};}} = far_size;
MeshSize{PointsOf{Volume{6};}} = size;
If (drawn)
  Physical Volume("gap") = {6};
Else
  Delete{Volume{6};}
EndIf
Mesh.ElementOrder = 2;
