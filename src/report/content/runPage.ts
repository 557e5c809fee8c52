import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../../common/errors.js';
import { readFieldMap } from '../../io/fields/fieldMapFile.js';
import { SERIES_FILE, STRANDS_FILE } from '../../io/results/resultFiles.js';
import { readStrands } from '../../io/results/strandsFile.js';
import { readSummary } from '../../io/results/summaryFile.js';
import { note } from './blocks.js';
import { caseSection, fieldText } from './caseFacts.js';
import type { Page } from './layout.js';
import { magnetizationFigures, probeFigure } from './runCurves.js';
import { healthSection } from './runHealth.js';
import { runLead } from './runLead.js';
import { lossFigures } from './runLosses.js';
import { fieldFigure, strandSection } from './runMaps.js';
import { readOutline } from './seriesOutline.js';

/** The page of `rohm run` or `rohm strand`. */
export async function runPage(directory: string): Promise<Page> {
  const summary = readSummary(directory);
  const outline = readOutline(join(directory, SERIES_FILE), summary);
  const { series } = outline;
  const warnings: string[] = [];
  // One unreadable file of details should not cost the rest of the page.
  const ifReadable = <T>(read: () => T): T | undefined => {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warnings.push(`A figure is left out. ${error.message}`);
      return undefined;
    }
  };
  const meshed = summary.kind === 'mesh';
  const map = meshed ? ifReadable(() => readFieldMap(directory)) : undefined;
  const strands =
    meshed && existsSync(join(directory, STRANDS_FILE)) && ifReadable(() => readStrands(directory));

  const results =
    series.t.length === 0
      ? []
      : [
          { title: 'Magnetization', figures: magnetizationFigures(outline) },
          { title: 'Loss', figures: lossFigures(series, summary) },
          {
            title: 'Field',
            figures: [await fieldFigure(summary, series, map), probeFigure(series, summary)],
            rest:
              meshed && !map && note('There are no maps. A run records them unless it is given --no-report.'),
          },
          strandSection(strands || [], map),
          healthSection(outline, summary),
        ];
  const kind = meshed ? 'Finite-element run' : 'Round strand, with no mesh';
  return {
    title: summary.case.file ? basename(summary.case.file) : kind,
    subtitle: `${kind}: ${fieldText(summary.case.field)}`,
    lead: runLead(summary, outline, warnings),
    sections: [...results, caseSection(summary)],
  };
}
