// The geometry of forward_step.msh. To mesh it again: gmsh -2 forward_step.geo
size = 0.025;
Point(1) = {0, 0, 0, size};
Point(2) = {0.6, 0, 0, size};
Point(3) = {0.6, 0.2, 0, size};
Point(4) = {3, 0.2, 0, size};
Point(5) = {3, 1, 0, size};
Point(6) = {0, 1, 0, size};
For k In {0:5}
  Line(1 + k) = {1 + k, 1 + (k + 1) % 6};
EndFor
Curve Loop(1) = {1:6};
Plane Surface(1) = {1};
Physical Curve("inlet") = {6};
Physical Curve("outlet") = {4};
Physical Curve("tunnel") = {1, 2, 3, 5};
Physical Surface("gas") = {1};
