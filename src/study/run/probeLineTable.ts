import type { Vec2 } from '../../common/physics.js';
import type { ProbeLine } from '../../io/case/case.js';
import { pointsOf } from './plan.js';

/** The text of probe-lines.csv: a row for each time and point. `b` has the points of all lines in turn. */
export function probeLineTable(probeLines: readonly ProbeLine[]): {
  header: string;
  lines: (t: number, b: readonly Vec2[]) => string;
} {
  const tidy = (metres: number): number => Number(metres.toPrecision(12));
  const places = probeLines.flatMap((line, index) =>
    pointsOf(line).map(([x, y]) => {
      const distance = Math.hypot(x - line.from[0], y - line.from[1]);
      return [index + 1, tidy(distance), tidy(x), tidy(y)].join(',');
    }),
  );
  return {
    header: 't,line,distance,x,y,b_x,b_y',
    lines: (t, b) => places.map((place, point) => `${t},${place},${b[point][0]},${b[point][1]}\n`).join(''),
  };
}
