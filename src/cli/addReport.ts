import { warn } from './terminal.js';

/** Writes the report of results that are already saved, and returns its path. A failure is only a warning. */
export async function addReport(folder: string): Promise<string | undefined> {
  try {
    const { writeReport } = await import('../report/writeReport.js');
    return await writeReport(folder);
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    warn(`The results are saved, but not the report: ${cause}\nTry again with: rohm report ${folder}`);
    return undefined;
  }
}
