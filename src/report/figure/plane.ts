import { type Axis, createAxis, type Range } from './axis.js';
import { SIZES } from './chart.js';
import { type Box, MARGIN } from './frame.js';
import { math } from './label.js';

/** A figure of a cross section, to scale, with room for a line of text above it and a colour bar beside it. */
export interface Plane {
  width: number;
  height: number;
  box: Box;
  x: Axis;
  y: Axis;
}

const TOP = 30;
const TALLEST = 470;

/** The ranges are in m. The frame is centred, and as large as fits. */
export function plane(xRange: Range, yRange: Range, size: keyof typeof SIZES): Plane {
  const [across, up] = [xRange[1] - xRange[0], yRange[1] - yRange[0]];
  const [room] = SIZES[size];
  const margins = MARGIN.left + MARGIN.colourBar;
  const scale = Math.min((room - margins) / across, TALLEST / up);
  const width = Math.max(SIZES.half[0], scale * across + margins);
  const left = MARGIN.left + (width - margins - scale * across) / 2;
  const box = { left, top: TOP, width: scale * across, height: scale * up };
  return {
    width,
    height: TOP + box.height + MARGIN.bottom,
    box,
    x: lengthAxis('x', xRange, box.width / 70),
    y: lengthAxis('y', yRange, box.height / 70),
  };
}

/** Always in millimetres, so that both axes agree. */
function lengthAxis(symbol: string, [low, high]: Range, count: number): Axis {
  const label = math([`$${symbol}$ (mm)`]);
  const axis = createAxis(
    { label, unit: '', range: [1e3 * low, 1e3 * high] },
    [],
    Math.max(3, Math.round(count)),
  );
  return {
    title: label,
    range: [low, high],
    ticks: axis.ticks.map((tick) => ({ ...tick, value: tick.value / 1e3 })),
    share: (metres) => axis.share(1e3 * metres),
  };
}
