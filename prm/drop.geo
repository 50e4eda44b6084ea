// A ring with a round section, which leans over a floor. Lengths are in mm.
DefineConstant[size = 3.2, slices = 5]; // across the section, and along a quarter of the ring
radius = 20;
section = 4;
lean = 25 * Pi / 180;
clearance = 0.5;

// The section at the top of the ring.
up[] = {0, Sin(lean), Cos(lean)};
axis[] = {0, Cos(lean), -Sin(lean)};
Point(1) = {0, radius * up[1], radius * up[2], size};
For k In {0:3}
  Point(2 + k) = {0, radius * up[1] + section * Sin(k * Pi / 2),
                  radius * up[2] + section * Cos(k * Pi / 2), size};
EndFor
For k In {0:3}
  Circle(1 + k) = {2 + k, 1, 2 + (k + 1) % 4};
EndFor
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};

swept[] = {1};
For k In {0:3}
  swept[] = Extrude {{axis[0], axis[1], axis[2]}, {0, 0, 0}, Pi / 2} {
    Surface{swept[0]}; Layers{slices};
  };
  ring[k] = swept[1];
EndFor

level = -radius * Cos(lean) - section - clearance;
corner = newp;
Point(corner) = {-24, -30, level, 60};
edge[] = Extrude {48, 0, 0} { Point{corner}; };
top[] = Extrude {0, 48, 0} { Curve{edge[1]}; };
floor[] = Extrude {0, 0, -2} { Surface{top[1]}; };

Physical Volume("ring") = {ring[]};
Physical Volume("floor") = {floor[1]};
Mesh.ElementOrder = 2;
