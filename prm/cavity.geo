// A strip with a long slot near its upper side.
DefineConstant[ size = 0.025 ];
SetFactory("OpenCASCADE");

Rectangle(1) = {0, 0, 0, 2, 0.5};
Rectangle(2) = {0.3, 0.3, 0, 1.4, 0.1, 0.045};
Rectangle(3) = {0, 0.5, 0, 2, 0.15};
BooleanFragments{ Surface{1:3}; Delete; }{}

slot[] = Surface In BoundingBox{0.2, 0.2, -1, 1.8, 0.45, 1};
gap[] = Surface In BoundingBox{-1, 0.45, -1, 3, 1, 1};
strip[] = Surface{:};
strip[] -= {slot[], gap[]};
Physical Surface("strip") = {strip[]};
Physical Surface("slot") = {slot[]};
Physical Surface("gap") = {gap[]};
MeshSize{PointsOf{Surface{:};}} = size;
