// The geometry of cylinder.msh. To mesh it again: gmsh -2 cylinder.geo
far = 0.05;
near = 0.02;
Point(1) = {-0.6, -1, 0, far};
Point(2) = {1.8, -1, 0, far};
Point(3) = {1.8, 1, 0, far};
Point(4) = {-0.6, 1, 0, far};
Point(5) = {0, 0, 0, near};
Point(6) = {0.2, 0, 0, near};
Point(7) = {0, 0.2, 0, near};
Point(8) = {-0.2, 0, 0, near};
Point(9) = {0, -0.2, 0, near};
For k In {0:3}
  Line(1 + k) = {1 + k, 1 + (k + 1) % 4};
  Circle(5 + k) = {6 + k, 5, 6 + (k + 1) % 4};
EndFor
Curve Loop(1) = {1:4};
Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};
Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("channel") = {1, 3};
Physical Curve("cylinder") = {5:8};
Physical Surface("gas") = {1};
