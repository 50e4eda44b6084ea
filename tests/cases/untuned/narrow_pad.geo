SetFactory("OpenCASCADE");
DefineConstant[ width = 1, size = 0.5 ];
Rectangle(1) = {0, 0, 0, 100, 1};
Rectangle(2) = {100 - width, -2, 0, width, 2};
BooleanFragments{Surface{1, 2}; Delete;}{}
Physical Surface("beam") = {1};
Physical Surface("gap") = {2};
MeshSize{PointsOf{Surface{1};}} = 1;
MeshSize{PointsOf{Surface{2};}} = size;
