// Six round strands in two rows, all in one physical surface, in a circle of air. Lengths in metres.
// gmsh -2 six-strands.geo -o six-strands.msh
DefineConstant[ diameter = 1e-3, pitch = 1.05e-3, airRadius = 3e-3, size = 7e-5 ];

// Makes the curve loop of a circle at (x, y) with radius r and mesh size lc.
Macro Ring
  p = newp;
  Point(p) = {x, y, 0};
  For q In {0:3}
    Point(p + 1 + q) = {x + r * Cos[q * Pi / 2], y + r * Sin[q * Pi / 2], 0, lc};
  EndFor
  c = newc;
  For q In {0:3}
    Circle(c + q) = {p + 1 + q, p, p + 1 + (q + 1) % 4};
  EndFor
  loop = newll;
  Curve Loop(loop) = {c:c + 3};
Return

holes() = {};
r = diameter / 2; lc = size;
For k In {0:5}
  x = (k % 3 - 1) * pitch; y = (Floor[k / 3] - 0.5) * pitch;
  Call Ring;
  Plane Surface(k + 1) = {loop};
  holes() += loop;
EndFor

x = 0; y = 0; r = airRadius; lc = airRadius / 12;
Call Ring;
Plane Surface(7) = {loop, holes()};

Physical Surface("strand", 1) = {1:6};
Physical Surface("air", 2) = {7};
