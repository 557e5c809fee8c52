import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../common/errors.js';
import { writeFileAtomically } from '../atomicFile.js';
import { SUMMARY_FILE } from './resultFiles.js';
import type { Summary } from './summary.js';

const NUMBER_LIST = /\[\n[-+.,e\d\s]+\]/g;

export function writeSummary(folder: string, summary: Summary): void {
  const json = JSON.stringify(summary, null, 2).replace(
    NUMBER_LIST,
    (list) => `[${list.slice(1, -1).trim().replace(/\s+/g, ' ')}]`,
  );
  writeFileAtomically(join(folder, SUMMARY_FILE), `${json}\n`);
}

/** Reads summary.json of a result folder. */
export function readSummary(folder: string): Summary {
  const file = join(folder, SUMMARY_FILE);
  if (!existsSync(file)) {
    throw new InputError(existsSync(folder) ? `has no ${SUMMARY_FILE}` : 'no such folder', {
      file: folder,
      cure: 'Give a folder that "rohm run" or "rohm strand" wrote.',
    });
  }
  const summary = parseJson(readFileSync(file, 'utf8').trim());
  const version = Number(summary?.formatVersion);
  if (version > 1) {
    throw new InputError(`has format version ${version}, and this rohm-fem reads only version 1`, {
      file,
      cure: 'Update rohm-fem.',
    });
  }
  if (version !== 1 || !summary || !isWhole(summary)) {
    throw new InputError('is damaged, or is not the summary of a run', {
      file,
      cure: 'Run the case again, with --overwrite.',
    });
  }
  return summary as Summary;
}

function parseJson(text: string): Partial<Summary> | undefined {
  try {
    return JSON.parse(text) as Partial<Summary>;
  } catch {
    return undefined;
  }
}

function isWhole(summary: Partial<Summary>): boolean {
  const { losses, time } = summary;
  return (
    typeof summary.status === 'string' &&
    (summary.kind === 'mesh' || summary.kind === 'strand') &&
    summary.case?.kind === summary.kind &&
    [summary.warnings, summary.probes, losses?.cycles].every(Array.isArray) &&
    [summary.rohmArea, losses?.energy?.total, time?.steps, time?.stepsDone, summary.solver?.unknowns].every(
      Number.isFinite,
    )
  );
}
