// A sector of a pipe flange with 8 bolts, from the middle of one bolt to halfway to the next. The
// plane z = 0 runs through the middle of the gasket.
SetFactory("OpenCASCADE");
DefineConstant[size = 7];
sector = Pi / 8;

radii[] = {52, 117.5, 117.5, 67, 57, 57, 52};
heights[] = {1, 1, 25, 25, 65, 130, 130};
For i In {0 : 6}
  Point(i + 1) = {radii[i], 0, heights[i]};
EndFor
For i In {1 : 7}
  Line(i) = {i, i % 7 + 1};
EndFor
Curve Loop(1) = {1 : 7};
Plane Surface(1) = {1};
Extrude {{0, 0, 1}, {0, 0, 0}, sector} {Surface{1};}
Cylinder(2) = {95, 0, 0, 0, 0, 30, 11};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};

Cylinder(4) = {0, 0, 0, 0, 0, 1, 81, sector};
Cylinder(5) = {0, 0, 0, 0, 0, 1, 60};
BooleanDifference(6) = {Volume{4}; Delete;}{Volume{5}; Delete;};

Cylinder(7) = {95, 0, 0, 0, 0, 25, 8.8, Pi};
Cylinder(8) = {95, 0, 25, 0, 0, 16, 15, Pi};
BooleanUnion(9) = {Volume{7}; Delete;}{Volume{8}; Delete;};

Physical Volume("flange") = {3};
Physical Volume("gasket") = {6};
Physical Volume("bolt") = {9};
MeshSize{PointsOf{Volume{3};}} = size;
MeshSize{PointsOf{Volume{6, 9};}} = 0.6 * size;
Mesh.ElementOrder = 2;
