// The half x >= 0 of a round strand in a circle of air. Lengths in metres.
// gmsh -2 half-strand.geo -o half-strand.msh
DefineConstant[ diameter = 1e-3, airRadius = 1.5e-3, size = 4.5e-5 ];

Point(1) = {0, 0, 0, size};
For q In {0:2}
  Point(2 + q) = {diameter / 2 * (q == 1), diameter / 2 * (q - 1), 0, size};
  Point(5 + q) = {airRadius * (q == 1), airRadius * (q - 1), 0, 1.8 * size};
EndFor
Circle(1) = {2, 1, 3}; Circle(2) = {3, 1, 4};
Circle(3) = {5, 1, 6}; Circle(4) = {6, 1, 7};
Line(5) = {7, 4}; Line(6) = {4, 2}; Line(7) = {2, 5};
Curve Loop(1) = {1, 2, 6};
Curve Loop(2) = {3, 4, 5, -2, -1, 7};
Plane Surface(1) = {1};
Plane Surface(2) = {2};

Physical Surface("strand", 1) = {1};
Physical Surface("air", 2) = {2};
Physical Curve("y-axis", 3) = {5:7};
