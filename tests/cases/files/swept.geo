// A quarter of a tube of radii 1 and 2 and of length 2. Its inner half is swept from triangles and
// its outer one from quadrilaterals. On request, tetrahedra go on from the triangles.
DefineConstant[order = 1, incomplete = 1, tetrahedra = 0, wedges = 1, size = 0.3];
Point(1) = {0, 0, 0};
For k In {0:2}
  Point(10 + k) = {1 + k / 2, 0, 0, size};
  Point(20 + k) = {0, 1 + k / 2, 0, size};
  Circle(10 + k) = {10 + k, 1, 20 + k};
  Transfinite Curve{10 + k} = 9;
EndFor
For k In {0:1}
  Line(20 + k) = {10 + k, 11 + k};
  Line(30 + k) = {20 + k, 21 + k};
  Transfinite Curve{20 + k, 30 + k} = 3;
  Curve Loop(k + 1) = {20 + k, 11 + k, -(30 + k), -(10 + k)};
  Plane Surface(k + 1) = {k + 1};
EndFor
Transfinite Surface{2 - (wedges == 0):2};
Recombine Surface{2 - (wedges == 0):2};
inner[] = Extrude{0, 0, 2}{Surface{1}; Layers{2}; Recombine;};
outer[] = Extrude{0, 0, 2}{Surface{2}; Layers{2}; Recombine;};
Physical Volume("inner", 1) = {inner[1]};
Physical Volume("outer", 2) = {outer[1]};
Physical Surface("bore", 3) = {inner[5]};
If (tetrahedra)
  cap[] = Extrude{0, 0, 0.5}{Surface{inner[0]};};
  Physical Volume("cap", 4) = {cap[1]};
EndIf
Mesh.ElementOrder = order;
Mesh.SecondOrderIncomplete = incomplete;
