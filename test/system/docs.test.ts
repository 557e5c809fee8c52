import { expect, test } from 'vitest';
import { docPages, runPage } from '../support/docs.js';

test('some page uses Gmsh', () => {
  expect(docPages('gmsh')).not.toEqual([]);
});

test.each(docPages('gmsh'))('%s runs as written, with Gmsh', async (page) => {
  await expect(runPage(page, { has: ['gmsh'] })).resolves.toBeDefined();
});
