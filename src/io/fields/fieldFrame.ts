import type { ElementFields } from '../../fem/elementFields.js';
import type { ElementLosses } from '../../fem/fieldView.js';
import { type Mesh, triangleCount } from '../../mesh/mesh.js';

/** One quantity on the whole mesh. */
export interface FieldArray {
  /** With its unit, since neither format has another place for one. */
  name: string;
  on: 'nodes' | 'triangles';
  /** A vector has x and y in turn. */
  components: 1 | 2;
  values: Float64Array;
}

/** What one field file holds. */
export interface FieldFrame {
  mesh: Mesh;
  /** For each triangle; see `regionTags`. */
  regionTags: Int32Array;
  /** s. */
  t: number;
  arrays: FieldArray[];
}

export function fieldArrays(potential: Float64Array, fields: ElementFields & ElementLosses): FieldArray[] {
  return [
    { name: 'mu0_phi [T m]', on: 'nodes', components: 1, values: potential },
    { name: 'mu0_h [T]', on: 'triangles', components: 2, values: fields.h },
    { name: 'b [T]', on: 'triangles', components: 2, values: fields.b },
    { name: 'mu0_m [T]', on: 'triangles', components: 2, values: fields.m },
    { name: 'loss_density [W/m3]', on: 'triangles', components: 1, values: fields.power },
    { name: 'dissipated_energy [J/m3]', on: 'triangles', components: 1, values: fields.energy },
  ];
}

/** For each triangle, the tag of the smallest region that holds it, or 0. */
export function regionTags(mesh: Mesh): Int32Array {
  const tags = new Int32Array(triangleCount(mesh));
  for (const region of mesh.regions.toSorted((a, b) => b.triangles.length - a.triangles.length)) {
    for (const triangle of region.triangles) tags[triangle] = region.tag;
  }
  return tags;
}

// eslint-disable-next-line no-control-regex
const NOT_IN_XML = /[\u0000-\u0008\u000b\u000c\u000e-\u001f\ufffe\uffff\p{Surrogate}]/gu;

/** Any text, made safe as the content or a quoted attribute of XML, SVG or HTML. */
export function xmlText(text: string): string {
  return text.replace(NOT_IN_XML, '\ufffd').replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}
