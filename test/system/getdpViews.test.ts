import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compare } from '../../src/study/compare/compare.js';
import { savedSeries } from '../compare/support.js';
import { scratchFolder } from '../support/cli.js';
import { root } from '../support/reference.js';

// GetDP solves nothing of interest here: it writes the field around a strand with μ0·m = −b_app/2 in its own formats.
const PROBLEM = `
Group { Air = Region[2]; }
Function {
  applied[] = Vector[0, $Time, 0];
  reaction[] = -0.25 * $Time * 0.5e-3^2 / SquNorm[XYZ[]]^2 * Vector[2 * X[] * Y[], Y[]^2 - X[]^2, 0];
}
Jacobian { { Name J; Case { { Region All; Jacobian Vol; } } } }
Integration { { Name I; Case { { Type Gauss; Case { { GeoElement Triangle; NumberOfPoints 3; } } } } } }
FunctionSpace { { Name S; Type Form0;
  BasisFunction { { Name s; NameOfCoef c; Function BF_Node; Support Air; Entity NodesOf[All]; } } } }
Formulation { { Name F; Type FemEquation; Quantity { { Name u; Type Local; NameOfSpace S; } }
  Equation { Integral { [Dof{u}, {u}]; In Air; Jacobian J; Integration I; } } } }
Resolution { { Name R; System { { Name A; NameOfFormulation F; } }
  Operation { InitSolution[A]; SaveSolution[A]; TimeLoopTheta[0, 1, 0.25, 1] { Generate[A]; Solve[A]; SaveSolution[A]; } } } }
PostProcessing { { Name P; NameOfFormulation F; Quantity {
  { Name b; Value { Term { [applied[] + reaction[]]; In Air; Jacobian J; } } }
  { Name h; Value { Term { [(applied[] + reaction[]) / (4e-7 * Pi)]; In Air; Jacobian J; } } }
  { Name b_reaction; Value { Term { [reaction[]]; In Air; Jacobian J; } } } } } }
PostOperation { { Name O; NameOfPostProcessing P; Operation {
  Print[b, OnElementsOf Air, File "all.pos"];
  Print[b_reaction, OnElementsOf Air, File "reaction.pos", Name "b_reaction [T]"];
  Print[h, OnElementsOf Air, File "last.pos", Name "h [A/m]", LastTimeStepOnly];
  Print[b, OnPoint {0.75e-3, 0, 0}, Format TimeTable, File "point.txt"];
  Print[h, OnLine {{0.6e-3, 0, 0}{0, 1.2e-3, 0}}{4}, Format TimeTable, File "line.txt"];
} } }
`;

test.each([[[]], [['-v2']]])(
  'the views and probe tables that GetDP writes with %j are read',
  async (flags) => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'dipole.pro'), PROBLEM);
    execFileSync('gmsh', [join(root, 'meshes/strand.msh'), '-0', '-format', 'msh22', '-o', 'dipole.msh'], {
      cwd,
    });
    execFileSync('getdp', ['dipole.pro', '-solve', 'R', '-pos', 'O', '-v', '1', ...flags], { cwd });
    const result = savedSeries({ t: [0, 1], mu0_happ_y: [0, 1], mu0_m_y: [0, -0.5] });
    for (const [file, times, tolerance] of [
      // A view holds the values at the nodes, whose mean is that at the centre only to second order.
      ['all.pos', 5, 0.01],
      ['reaction.pos', 5, 0.01],
      ['last.pos', 1, 0.01],
      ['point.txt', 5, 1e-9],
      ['line.txt', 5, 1e-9],
    ] as const) {
      const [field] = (await compare(result, join(cwd, file), { diameter: 1e-3 })).fields;
      expect(field.times, file).toBe(times);
      expect(field.worstError, file).toBeLessThan(tolerance);
    }
  },
);
