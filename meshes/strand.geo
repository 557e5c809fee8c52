// One round strand in a circle of air. Lengths in metres.
// gmsh -2 strand.geo -o strand.msh
DefineConstant[ diameter = 1e-3, airRadius = 1.5e-3, size = 4.5e-5 ];

Point(1) = {0, 0, 0};
For q In {0:3}
  Point(2 + q) = {diameter / 2 * Cos[q * Pi / 2], diameter / 2 * Sin[q * Pi / 2], 0, size};
  Point(6 + q) = {airRadius * Cos[q * Pi / 2], airRadius * Sin[q * Pi / 2], 0, 1.8 * size};
EndFor
For q In {0:3}
  Circle(1 + q) = {2 + q, 1, 2 + (q + 1) % 4};
  Circle(5 + q) = {6 + q, 1, 6 + (q + 1) % 4};
EndFor
Curve Loop(1) = {1:4};
Curve Loop(2) = {5:8};
Plane Surface(1) = {1};
Plane Surface(2) = {2, 1};

Physical Surface("strand", 1) = {1};
Physical Surface("air", 2) = {2};
