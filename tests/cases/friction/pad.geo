// A pad on a plate.
Geometry.AutoCoherence = 0;
DefineConstant[cells = 3];
For k In {0:1}
  half = 1 - k / 2;
  corner = newp;
  Point(corner) = {-half, -half, 0.4 * (k - 1)};
  line[] = Extrude{2 * half, 0, 0}{Point{corner}; Layers{cells + 2 - 2 * k};};
  face[] = Extrude{0, 2 * half, 0}{Curve{line[1]}; Layers{cells + 2 - 2 * k}; Recombine;};
  body[] = Extrude{0, 0, 0.4 - 0.15 * k}{Surface{face[1]}; Layers{cells - 1}; Recombine;};
  ends[k] = k ? body[0] : face[1];
  volumes[k] = body[1];
EndFor
Physical Volume("plate") = {volumes[0]};
Physical Volume("pad") = {volumes[1]};
Physical Surface("floor") = {ends[0]};
Physical Surface("top") = {ends[1]};
