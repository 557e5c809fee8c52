export { type PlotAxis, type PlotCurve, plotSvg } from './plotSvg.js';
export { writeReport } from './writeReport.js';
