// A sector of a brake disc, cut at its middle plane, and a pad that rests on it.
Geometry.AutoCoherence = 0;
DefineConstant[around = 36, across = 5];
inner[] = {70, 82};
outer[] = {120, 112};
bottom[] = {-6, 0};
top[] = {0, 8};
start[] = {0, Pi / 36};
sweep[] = {2 * Pi / 3, Pi / 6};
For k In {0:1}
  corner = newp;
  Point(corner) = {inner[k] * Cos(start[k]), inner[k] * Sin(start[k]), bottom[k]};
  width = outer[k] - inner[k];
  line[] = Extrude{width * Cos(start[k]), width * Sin(start[k]), 0}{
    Point{corner}; Layers{(2 - k) * across};};
  side[] = Extrude{0, 0, top[k] - bottom[k]}{
    Curve{line[1]}; Layers{{1, 1, 1}, {k ? 0.08 : 0.6, k ? 0.4 : 0.9, 1}}; Recombine;};
  body[] = Extrude{{0, 0, 1}, {0, 0, 0}, sweep[k]}{
    Surface{side[1]}; Layers{around / (1 + 2 * k)}; Recombine;};
  volumes[k] = body[1];
EndFor
Physical Volume("disc") = {volumes[0]};
Physical Volume("pad") = {volumes[1]};
