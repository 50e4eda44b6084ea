// A quarter of three concentric rings, with radii 0.5, 1, 2 and 2.5.
DefineConstant[ around = 24, across = 8 ];

radii[] = {0.5, 1, 2, 2.5};
Point(100) = {0, 0, 0};
For k In {1:4}
  Point(k) = {radii[k - 1], 0, 0};
  Point(10 + k) = {0, radii[k - 1], 0};
  Circle(k) = {k, 100, 10 + k};
  Transfinite Curve{k} = around + 1;
  If (k > 1)
    Line(10 + k) = {k - 1, k};
    Line(20 + k) = {9 + k, 10 + k};
    Transfinite Curve{10 + k, 20 + k} = across + 1;
    Curve Loop(k) = {10 + k, k, -(20 + k), -(k - 1)};
    Plane Surface(k) = {k};
    Transfinite Surface{k};
    Recombine Surface{k};
  EndIf
EndFor

Physical Surface("core") = {2};
Physical Surface("gap") = {3};
Physical Surface("shell") = {4};
Physical Curve("bore") = {1};
Physical Curve("outside") = {4};
