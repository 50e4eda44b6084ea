// Two spur gears with 20 involute teeth of module 4 and a pressure angle of 20°, whose axles are 80
// apart. Only the five teeth around the mesh are drawn. They have a backlash of 0.1.
DefineConstant[size = 0.35];
teeth = 20;
pitch = 40;
base = pitch * Cos(Pi / 9);
root = pitch - 5;
tip = pitch + 4;
half = (Pi * 2 - 0.05) / (2 * pitch) + Tan(Pi / 9) - Pi / 9; // of a tooth, at the base circle

For gear In {0 : 1}
  x = 2 * pitch * gear;
  centre = newp;
  Point(centre) = {x, 0, 0};
  outline[] = {};
  flanks[] = {};
  For tooth In {-2 : 2}
    middle = gear * Pi + (tooth + gear / 2) * 2 * Pi / teeth;
    For side In {-1 : 1 : 2}
      foot = newp;
      Point(foot) = {x + root * Cos(middle + side * half), root * Sin(middle + side * half), 0};
      curve[] = {};
      For k In {0 : 16}
        roll = Sqrt((tip / base)^2 - 1) * k / 16;
        angle = middle + side * (half - roll + Atan(roll));
        curve[] += newp;
        Point(curve[k]) = {x + base * Hypot(1, roll) * Cos(angle),
                           base * Hypot(1, roll) * Sin(angle), 0};
      EndFor
      line = newl;
      Line(line) = {foot, curve[0]};
      Spline(line + 1) = {curve[]};
      flanks[] += line + 1;
      If (side < 0)
        If (tooth == -2)
          first = foot;
        Else
          Circle(line + 2) = {last, centre, foot};
          outline[] += line + 2;
        EndIf
        outline[] += {line, line + 1};
        last = curve[16];
      Else
        Circle(line + 2) = {last, centre, curve[16]};
        outline[] += {line + 2, -(line + 1), -line};
        last = foot;
      EndIf
    EndFor
  EndFor

  back = newp;
  Point(back) = {x + root * (2 * gear - 1), 0, 0};
  line = newl;
  Circle(line) = {last, centre, back};
  Circle(line + 1) = {back, centre, first};
  Curve Loop(10 + gear) = {outline[], line, line + 1};
  For k In {0 : 2}
    Point(back + 1 + k) = {x + 12 * Cos(2 * Pi * k / 3), 12 * Sin(2 * Pi * k / 3), 0};
  EndFor
  For k In {0 : 2}
    Circle(line + 2 + k) = {back + 1 + k, centre, back + 1 + (k + 1) % 3};
  EndFor
  Curve Loop(20 + gear) = {line + 2 : line + 4};
  Plane Surface(1 + gear) = {10 + gear, 20 + gear};
  bores~{gear}[] = {line + 2 : line + 4};
  Field[1 + gear] = Distance;
  Field[1 + gear].CurvesList = {flanks[]};
  Field[1 + gear].NumPointsPerCurve = 40;
EndFor

Physical Surface("pinion") = {1};
Physical Surface("wheel") = {2};
Physical Curve("pinion_bore") = {bores~{0}[]};
Physical Curve("wheel_bore") = {bores~{1}[]};
Field[3] = MathEval;
Field[3].F = Sprintf("Min(5, %g + 0.7 * Min(F1, F2))", size);
Background Field = 3;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.ElementOrder = 2;
