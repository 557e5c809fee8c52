// Bundles the script and style of report.html into src/report/page/bundle.ts, with their hashes for its policy.
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const FOLDER = 'src/report/page';

export async function buildPage() {
  const source = [];
  for (const [name, entry] of Object.entries({ SCRIPT: 'main.ts', STYLE: 'style.css' })) {
    const { outputFiles, metafile } = await build({
      entryPoints: [`${FOLDER}/${entry}`],
      bundle: true,
      minify: true,
      format: 'iife',
      target: 'es2022',
      metafile: true,
      write: false,
    });
    const text = outputFiles[0].text + licences(Object.keys(metafile.inputs));
    const hash = `sha256-${createHash('sha256').update(text).digest('base64')}`;
    source.push(
      `export const ${name}: { text: string; hash: string } = ${JSON.stringify({ text, hash })};\n`,
    );
  }
  writeFileSync(`${FOLDER}/bundle.ts`, `// Written by scripts/buildPage.js.\n${source.join('')}`);
}

/** A report travels alone, so it carries the notices of the packages in its script. */
function licences(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/[^/]+/.exec(path) ?? []));
  return [...folders]
    .sort()
    .map((folder) => `/* ${folder.split('/').pop()}\n${readFileSync(`${folder}/LICENSE`, 'utf8')}*/\n`)
    .join('');
}
