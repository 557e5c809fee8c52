import { type Content, element } from './markup.js';

interface Run {
  text: string;
  italic?: boolean;
  /** 1 for a subscript, -1 for a superscript. */
  shift?: 1 | -1;
}

/** Plain text, or text with symbols made by `math`. */
export type Label = string | readonly Run[];

const MATH_TOKEN = /([_^])(?:\{([^}]*)\}|(.))|./gsu;
const VARIABLE = /^[a-zA-Zα-ω]$/;

/**
 * A label in which `$…$` sets symbols as a journal does: math`$μ_0h_{app}$ at ${name}`.
 * What is interpolated stays plain text.
 */
export function math(sources: readonly string[], ...values: Label[]): Label {
  return sources.flatMap((source, index) => [
    ...source.split('$').flatMap((text, part) => (part % 2 === 0 ? [{ text }] : symbols(text))),
    ...runsOf(values[index] ?? ''),
  ]);
}

function symbols(source: string): Run[] {
  return [...source.matchAll(MATH_TOKEN)].map(([token, mark, group, single]) => {
    if (!mark) return { text: token, italic: VARIABLE.test(token) };
    return { text: group ?? single, italic: VARIABLE.test(single ?? ''), shift: mark === '_' ? 1 : -1 };
  });
}

function runsOf(label: Label): readonly Run[] {
  return (typeof label === 'object' ? label : [{ text: String(label) }]).filter(({ text }) => text !== '');
}

export function superscript(text: string): Label {
  return [{ text, shift: -1 }];
}

export function plainText(label: Label): string {
  return runsOf(label)
    .map(({ text }) => text)
    .join('');
}

export const FONT_SIZE: number = 13;
const SCRIPT_SIZE = 9.5;

/** In pixels; an estimate, as no font can be measured here. */
export function labelWidth(label: Label): number {
  const ems = (text: string): number =>
    [...text].reduce(
      (sum, letter) => sum + (/[A-Zmw%]/.test(letter) ? 0.78 : /[ .,:()|fijlrt]/.test(letter) ? 0.32 : 0.57),
      0,
    );
  return runsOf(label).reduce((sum, run) => sum + ems(run.text) * (run.shift ? SCRIPT_SIZE : FONT_SIZE), 0);
}

/** The content of a `<text>`. It shifts by `dy`, as Firefox ignores `baseline-shift`. */
export function svgLabel(label: Label): Content {
  let level = 0;
  return runsOf(label).map(({ text, italic, shift }) => {
    const wanted = shift === undefined ? 0 : shift > 0 ? 3 : -5;
    const dy = wanted - level;
    level = wanted;
    if (!dy && !italic && !shift) return text;
    const style = { 'font-style': italic && 'italic', 'font-size': shift && SCRIPT_SIZE };
    return element('tspan', { dy: dy !== 0 && dy, ...style }, text);
  });
}

export function htmlLabel(label: Label): Content {
  return runsOf(label).map(({ text, italic, shift }) => {
    const styled = italic ? element('i', {}, text) : text;
    return shift ? element(shift > 0 ? 'sub' : 'sup', {}, styled) : styled;
  });
}
