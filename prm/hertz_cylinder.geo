// The lower right quarter of a cylinder over half a block, in mm. The medium fills the wedge between
// them out to x = reach. With quads = 0 the mesh has triangles.
DefineConstant[ quads = 1, size = 0.2, clearance = 0.1, layers = 2 ];
radius = 50;
reach = 12;

top = radius + clearance;
Point(1) = {0, 0, 0, size};
Point(2) = {reach, 0, 0, size};
Point(3) = {100, 0, 0, 40 * size};
Point(4) = {100, -200, 0, 100 * size};
Point(5) = {0, -200, 0, 100 * size};
Point(6) = {0, clearance, 0, size};
Point(7) = {reach, top - Sqrt(radius^2 - reach^2), 0, size};
Point(8) = {radius, top, 0, 20 * size};
Point(9) = {0, top, 0, 15 * size};

Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 1};
Circle(6) = {6, 9, 7}; Circle(7) = {7, 9, 8}; Line(8) = {8, 9}; Line(9) = {9, 6};
Line(10) = {1, 6}; Line(11) = {2, 7};
Curve Loop(1) = {1:5};
Curve Loop(2) = {6:9};
Curve Loop(3) = {1, 11, -6, -10};
For k In {1:3}
  Plane Surface(k) = {k};
EndFor

// Nodes that face each other across the gap give the smoothest pressure.
Transfinite Curve{1, 6} = 2 * Round(reach / size / 2) + 1;
Transfinite Curve{10, 11} = layers + 1;
Transfinite Surface{3};
If (quads)
  Recombine Surface{1:3};
EndIf

Physical Surface("block") = {1};
Physical Surface("cylinder") = {2};
Physical Surface("gap") = {3};
