// Two blocks with wavy faces, meshed column by column.
DefineConstant[ columns = 96, solid_layers = 24, gap_layers = 4 ];

For i In {0:columns}
  x = 6 * i / columns;
  wave = 0.085 * Cos(Pi * (x - 1));
  heights[] = {0, 3 + wave, 3.76 - wave + 0.05 * (x - 3), 6.75};
  For j In {0:3}
    n = 4 * i + j + 1;
    Point(n) = {x, heights[j], 0};
    If (j > 0)
      Line(2 * n) = {n - 1, n};
      Transfinite Curve{2 * n} = 1 + (j == 2 ? gap_layers : solid_layers);
    EndIf
    If (i > 0)
      Line(2 * n + 1) = {n - 4, n};
      Transfinite Curve{2 * n + 1} = 2;
    EndIf
    If (i > 0 && j > 0)
      Curve Loop(n) = {2 * n - 1, 2 * n, -(2 * n + 1), -2 * (n - 4)};
      Plane Surface(n) = {n};
      Transfinite Surface{n};
      Recombine Surface{n};
    EndIf
  EndFor
EndFor

Physical Surface("lower") = {6:4 * columns + 2:4};
Physical Surface("gap") = {7:4 * columns + 3:4};
Physical Surface("upper") = {8:4 * columns + 4:4};
