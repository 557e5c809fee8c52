import { formatNumber } from './format.js';

/** Of a round strand, in m and m². */
export const diameterOf = (area: number): number => 2 * Math.sqrt(area / Math.PI);
export const areaOf = (diameter: number): number => (Math.PI * diameter ** 2) / 4;

/** The diameter of a round strand of this area, for a message. */
export const formatDiameter = (area: number): string => `${formatNumber(1e3 * diameterOf(area), 3)} mm`;
