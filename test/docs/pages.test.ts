import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { docPages, runPage } from '../support/docs.js';
import { faultsOf } from '../support/markdown.js';
import { root } from '../support/reference.js';

describe.each(docPages())('%s', (page) => {
  test('has only known blocks, used files and live links', () => {
    expect(faultsOf(join(root, page))).toEqual([]);
  });

  test('runs as written', async () => {
    await expect(runPage(page)).resolves.toBeDefined();
  });
});
