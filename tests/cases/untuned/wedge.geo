Point(1) = {0, 0, 0};
Point(2) = {20, 0, 0};
Point(3) = {20, 10, 0};
Point(4) = {0, 5, 0};
Point(5) = {20, 10.05, 0};
Point(6) = {0, 5.05, 0};
Point(7) = {20, 16, 0};
Point(8) = {0, 16, 0};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};
Line(5) = {3, 5};
Line(6) = {5, 6};
Line(7) = {6, 4};
Line(8) = {5, 7};
Line(9) = {7, 8};
Line(10) = {8, 6};
Curve Loop(1) = {1:4};
Curve Loop(2) = {-3, 5, 6, 7};
Curve Loop(3) = {-6, 8, 9, 10};
For i In {1:3}
  Plane Surface(i) = {i};
EndFor
Physical Surface("ramp") = {1};
Physical Surface("gap") = {2};
Physical Surface("wedge") = {3};
Mesh.MeshSizeMax = 1;
