// Two unit blocks with unlike, irregular meshes. The upper one starts `gap` above the lower.
DefineConstant[ dimension = 2, boxes = 1, gap = 0, lower_size = 0.34, upper_size = 0.23 ];
SetFactory("OpenCASCADE");
For k In {0:1}
  size = k ? upper_size : lower_size;
  p = 100 * k + 100;
  y = dimension == 2 ? k * (1 + gap) : 0;
  z = dimension == 3 ? k * (1 + gap) : 0;
  Point(p + 1) = {0, y, z, size * (k ? 1.3 : 0.8)};
  Point(p + 2) = {1, y, z, size};
  Point(p + 3) = {1, y + 1, z, size * (k ? 0.8 : 1.3)};
  Point(p + 4) = {0, y + 1, z, size};
  For n In {1:4}
    Line(p + n) = {p + n, p + n % 4 + 1};
  EndFor
  Curve Loop(p) = {p + 1:p + 4};
  Plane Surface(p) = {p};
  If (boxes)
    Recombine Surface{p};
  EndIf
EndFor
Mesh.RecombinationAlgorithm = 3;
If (dimension == 2)
  Physical Surface("lower") = {100};
  Physical Surface("upper") = {200};
Else
  If (boxes)
    solids[] = Extrude{0, 0, 1}{Surface{100, 200}; Layers{2}; Recombine;};
  Else
    solids[] = Extrude{0, 0, 1}{Surface{100, 200};};
  EndIf
  Physical Volume("lower") = {solids[1]};
  Physical Volume("upper") = {solids[7]};
EndIf
