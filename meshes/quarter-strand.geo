// The quarter x >= 0, y >= 0 of a round strand in a circle of air. Lengths in metres.
// gmsh -2 quarter-strand.geo -o quarter-strand.msh
DefineConstant[ diameter = 1e-3, airRadius = 1.5e-3, size = 4.5e-5 ];

Point(1) = {0, 0, 0, size};
Point(2) = {diameter / 2, 0, 0, size}; Point(3) = {0, diameter / 2, 0, size};
Point(4) = {airRadius, 0, 0, 1.8 * size}; Point(5) = {0, airRadius, 0, 1.8 * size};
Circle(1) = {2, 1, 3}; Circle(2) = {4, 1, 5};
Line(3) = {1, 2}; Line(4) = {2, 4}; Line(5) = {5, 3}; Line(6) = {3, 1};
Curve Loop(1) = {3, 1, 6};
Curve Loop(2) = {4, 2, 5, -1};
Plane Surface(1) = {1};
Plane Surface(2) = {2};

Physical Surface("strand", 1) = {1};
Physical Surface("air", 2) = {2};
Physical Curve("y-axis", 3) = {5, 6};
Physical Curve("x-axis", 4) = {3, 4};
