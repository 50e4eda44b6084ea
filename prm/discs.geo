// Two discs and half an ellipse in a box of third medium.
DefineConstant[ size = 0.0394 ];

Point(1) = {-1, -1, 0}; Point(2) = {3, -1, 0}; Point(3) = {3, 2, 0}; Point(4) = {-1, 2, 0};
Point(5) = {1, 2, 0}; Point(6) = {-0.8, 2, 0}; Point(7) = {1, 1.1, 0}; Point(8) = {2.8, 2, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 8};
Line(4) = {8, 6}; Line(5) = {6, 4}; Line(6) = {4, 1};
Ellipse(7) = {6, 5, 6, 7}; Ellipse(8) = {7, 5, 8, 8};
Curve Loop(1) = {4, 7, 8};
Plane Surface(1) = {1};

radius[] = {0.9, 0.95};
For disc In {0:1}
  first = 10 * (disc + 1);
  Point(first + 4) = {2 * disc, 0, 0};
  For k In {0:3}
    Point(first + k) = {2 * disc + radius[disc] * Cos(k * Pi / 2), radius[disc] * Sin(k * Pi / 2), 0};
  EndFor
  For k In {0:3}
    Circle(first + k) = {first + k, first + 4, first + (k + 1) % 4};
  EndFor
  Curve Loop(2 + disc) = {first:first + 3};
  Plane Surface(2 + disc) = {2 + disc};
EndFor

// The medium is bounded by the same curves as the solids, so they share their nodes.
Curve Loop(4) = {1, 2, 3, -8, -7, 5, 6};
Plane Surface(4) = {4, 2, 3};

Physical Surface("ellipse") = {1};
Physical Surface("left_disc") = {2};
Physical Surface("right_disc") = {3};
Physical Surface("gap") = {4};
Physical Curve("bottom") = {1};
Physical Curve("right") = {2};
Physical Curve("top") = {3, 4, 5};
MeshSize{Point{:}} = size;
