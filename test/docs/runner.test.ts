import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/cli.js';
import { runPage } from '../support/docs.js';
import { faultsOf } from '../support/markdown.js';

const block = (info: string, code: string) => `\`\`\`${info}\n${code}\n\`\`\`\n`;

function page(...parts: string[]) {
  const path = join(scratchFolder(), 'page.md');
  writeFileSync(path, parts.join('\n'));
  return path;
}

test('finds unknown blocks, unused files and dead links', () => {
  const path = page(
    '# A title\n[here](#a-title) [gone](gone.md) [nowhere](page.md#nowhere) [web](https://example.org)',
    block('yaml', 'a: 1'),
    block('sh setup', 'npm start'),
    block('yaml file=case.yaml', 'path: wave.csv'),
    block('csv file=wave.csv', 't,value'),
    block('sh', 'cat case.yaml late.yaml'),
    block('yaml file=late.yaml', 'a: 1'),
  );
  expect(faultsOf(path)).toEqual([
    'line 3: unknown kind of block "yaml"',
    'line 7: unknown kind of block "sh setup"',
    'line 23: no later command uses late.yaml',
    'dead link gone.md',
    'dead link page.md#nowhere',
  ]);
});

test('runs blocks in order, and those with needs only when asked', async () => {
  const path = page(
    block('text file=log.txt', 'saved'),
    block('sh needs=gmsh', 'echo gmsh >> log.txt'),
    block('sh needs=slurm', 'echo slurm >> log.txt'),
    block(
      'js',
      "import { appendFileSync } from 'node:fs';\nimport { presets } from 'rohm-fem';\nappendFileSync('log.txt', Object.keys(presets)[0]);",
    ),
  );
  const folder = await runPage(path, { has: ['slurm'] });
  expect(readFileSync(join(folder, 'log.txt'), 'utf8')).toBe('saved\nslurm\nnbti-54-static');
});

test('fails on a command that fails, even if it is not the last of its block', async () => {
  await expect(runPage(page(block('sh', 'rohm no-such-command\ntrue')))).rejects.toThrow(
    /line 1: ended with/,
  );
});
