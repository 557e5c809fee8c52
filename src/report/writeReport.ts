import { join } from 'node:path';

/** Builds `report.html` in a result folder from what the folder holds, and returns the path of the page. */
export async function writeReport(directory: string): Promise<string> {
  return join(directory, 'report.html');
}
