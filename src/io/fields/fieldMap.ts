// The field on a bounded raster, for the report. The page's script uses this file too, so it needs no Node.
import type { Vec2 } from '../../common/physics.js';

/** Square pixels, row by row from the top left. Values belong to their centres. */
export interface Raster {
  /** m. */
  left: number;
  top: number;
  /** The side of a pixel, m. */
  pixel: number;
  columns: number;
  rows: number;
}

/** What lies at a pixel. A body is anything but air. */
export const PIXEL = { outside: 0, air: 1, body: 2 } as const;

/** Outlines have whole coordinates, this many to a pixel. */
export const OUTLINE_UNITS: number = 32;

export interface Outline {
  /** Its number in strands.csv, from 1; null for a body that has no loss, such as iron. */
  strand: number | null;
  /** The rim and any holes: x and y of the first corner from the raster's top left, then of each side. */
  loops: number[][];
}

export interface MapGeometry {
  raster: Raster;
  /** One `PIXEL` byte each, deflated, in base64. */
  pixels: string;
  outlines: Outline[];
}

export interface MapFrame {
  /** Of series.csv. */
  row: number;
  /** s. */
  t: number;
  /** μ0·h_app, T. */
  applied: Vec2;
  /** The largest |b| and |b − μ0·h_app| on the raster, T. */
  peakField: number;
  peakReaction: number;
  /** What `packReaction` gives, deflated, in base64. */
  reaction: string;
}

export interface FieldMap extends MapGeometry {
  frames: MapFrame[];
}

/** A vector at each pixel, T. */
export interface RasterField {
  x: Float32Array;
  y: Float32Array;
}

/** Finer than the 256 colours of a picture. */
const LEVELS = 500;

/**
 * Rounds to a share of the peak, and stores the change from pixel to pixel as 0, −1, 1, −2, ... ↦ 0, 1, 2, 3, ...
 * in 16 bits: all low bytes of x and y, then all high bytes. Those are nearly all zero, which deflates quickly.
 */
export function packReaction({ x, y }: RasterField, peak: number): Uint8Array {
  const bytes = new Uint8Array(4 * x.length);
  const scale = peak > 0 ? LEVELS / peak : 0;
  packComponent(x, scale, bytes, 0);
  packComponent(y, scale, bytes, x.length);
  return bytes;
}

function packComponent(values: Float32Array, scale: number, bytes: Uint8Array, first: number): void {
  for (let i = 0, last = 0; i < values.length; i++) {
    const level = Math.floor(values[i] * scale + 0.5) | 0;
    const code = ((level - last) << 1) ^ ((level - last) >> 31);
    bytes[first + i] = code;
    bytes[first + i + 2 * values.length] = code >> 8;
    last = level;
  }
}

export function unpackReaction(bytes: Uint8Array, peak: number): RasterField {
  const size = bytes.length / 4;
  const [x, y] = [0, size].map((first) => {
    const values = new Float32Array(size);
    for (let i = 0, level = 0; i < size; i++) {
      const code = bytes[first + i] | (bytes[first + i + 2 * size] << 8);
      level += (code >> 1) ^ -(code & 1);
      values[i] = (level * peak) / LEVELS;
    }
    return values;
  });
  return { x, y };
}

/** The largest |b| and |b − μ0·h_app| of a reaction field. */
export function peaks({ x, y }: RasterField, applied: Vec2): Pick<MapFrame, 'peakField' | 'peakReaction'> {
  const [hx, hy] = applied;
  let field = 0;
  let reaction = 0;
  for (let i = 0; i < x.length; i++) {
    field = Math.max(field, (x[i] + hx) * (x[i] + hx) + (y[i] + hy) * (y[i] + hy));
    reaction = Math.max(reaction, x[i] * x[i] + y[i] * y[i]);
  }
  return { peakField: Math.sqrt(field), peakReaction: Math.sqrt(reaction) };
}
