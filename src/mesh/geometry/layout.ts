import { InputError } from '../../common/errors.js';
import { LIMITS } from '../../common/limits.js';
import type { Vec2 } from '../../common/physics.js';
import type { BlockPart, Part } from './geometry.js';
import { type Motion, motion, polygonArea, rectangle } from './plane.js';
import { cableWinding, packWinding, stackWinding, type Winding } from './windings.js';

const MOST_BLOCK_CORNERS = 20_000;

export interface Strand {
  name: string;
  centre: Vec2;
  radius: number;
}

export interface Block {
  name: string;
  /** Counter-clockwise. */
  corners: Vec2[];
  /** The strands that the block stands for. */
  filling?: { strands: number; fillFactor: number };
}

/** The bodies of a geometry, in its own frame. */
export interface Layout {
  strands: Strand[];
  blocks: Block[];
  /** From that frame to the user's. The mesh is moved last, so that a turned part gets the same mesh, turned. */
  place: Motion;
}

export function layOut(whole: Part): Layout {
  const layout: Layout = { strands: [], blocks: [], place: (point) => point };
  let corners = 0;
  const addStrands = (centres: readonly Vec2[], diameter: number, move: Motion, name = 'strand'): void => {
    for (const centre of centres) layout.strands.push({ name, centre: move(centre), radius: diameter / 2 });
  };
  const addBlock = (
    outline: readonly Vec2[],
    move: Motion,
    name = 'block',
    filling?: Block['filling'],
  ): void => {
    if ((corners += outline.length) > MOST_BLOCK_CORNERS) {
      throw new InputError(`the blocks have more than ${MOST_BLOCK_CORNERS} corners`, {
        cure: 'Mesh them with Gmsh.',
      });
    }
    const moved = outline.map(move);
    layout.blocks.push({ name, corners: polygonArea(moved) < 0 ? moved.reverse() : moved, filling });
  };
  const makeRoom = (count: number): void => {
    if (layout.strands.length + count <= LIMITS.strands) return;
    throw new InputError(
      `there are ${layout.strands.length + count} strands or more; the limit is ${LIMITS.strands}`,
      {
        cure: 'Mesh the winding as one block, with "asBlock: true".',
      },
    );
  };
  const add = (part: Part, outer: Motion | undefined, outerName?: string): void => {
    const own = motion(part.rotation, part.position);
    const { place } = layout;
    if (!outer) layout.place = (point) => place(own(point));
    const move: Motion = outer ? (point) => outer(own(point)) : (point) => point;
    const name = part.name ?? outerName;
    if (part.type === 'group') {
      for (const inner of part.parts) add(inner, outer || part.parts.length > 1 ? move : undefined, name);
    } else if (part.type === 'block') addBlock(blockOutline(part), move, name);
    else if (part.type === 'strand' || part.type === 'strands') {
      const centres: readonly Vec2[] = part.type === 'strand' ? [[0, 0]] : part.centres;
      makeRoom(centres.length);
      addStrands(centres, part.diameter, move, name);
    } else {
      const winding: Winding =
        part.type === 'rutherford'
          ? cableWinding(part)
          : part.type === 'stack'
            ? stackWinding(part)
            : packWinding(part);
      if (part.asBlock) {
        const fillFactor = (winding.count * Math.PI * part.diameter ** 2) / 4 / polygonArea(winding.outline);
        addBlock(winding.outline, move, name, { strands: winding.count, fillFactor });
      } else {
        makeRoom(winding.count);
        addStrands(winding.centres(), part.diameter, move, name);
      }
    }
  };
  add(whole, undefined);
  numberNames([...layout.strands, ...layout.blocks]);
  return layout;
}

export function blockOutline({ corners, width, height }: Omit<BlockPart, 'type'>): readonly Vec2[] {
  if (corners && width === undefined && height === undefined) return corners;
  if (!corners && width !== undefined && height !== undefined) return rectangle(width, height);
  throw new InputError('a block needs either "corners", or "width" and "height"');
}

/** Bodies that share a name are numbered from 1. */
function numberNames(bodies: { name: string }[]): void {
  const totals = new Map<string, number>();
  for (const { name } of bodies) totals.set(name, (totals.get(name) ?? 0) + 1);
  const counted = new Map<string, number>();
  const taken = new Set(['air']);
  for (const body of bodies) {
    const { name } = body;
    if (/["\p{Cc}]/u.test(name) || /^\s*\d*\s*$/.test(name)) {
      throw new InputError(`${JSON.stringify(name)} cannot name a region`, {
        cure: 'Use a name that is not a number, and has no double quotes or line breaks.',
      });
    }
    counted.set(name, (counted.get(name) ?? 0) + 1);
    if (totals.get(name) !== 1) body.name += counted.get(name);
    if (taken.has(body.name)) {
      throw new InputError(`two regions would be named "${body.name}"`, {
        cure: 'Give the part another name.',
      });
    }
    taken.add(body.name);
  }
}
