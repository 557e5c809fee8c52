import { htmlLabel, type Label } from '../figure/label.js';
import { type Content, element, type Markup } from '../figure/markup.js';

export interface Headline {
  name: string;
  value: string;
  detail?: string;
}

export function headlines(items: readonly Headline[]): Markup {
  const tiles = items.map(({ name, value, detail }) =>
    element(
      'div',
      {},
      element('dt', {}, name),
      element('dd', {}, value),
      detail && element('dd', {}, detail),
    ),
  );
  return element('dl', { class: 'headline' }, tiles);
}

/** Nothing, if there is nothing to list. */
export function noticeList(title: string, items: readonly string[]): Content {
  const lines = items.map((item) => element('li', {}, item));
  return (
    items.length > 0 && element('div', { class: 'notice' }, element('b', {}, title), element('ul', {}, lines))
  );
}

/** For what changes the meaning of every number on the page. */
export function alert(title: string, words: string): Markup {
  return element('div', { class: 'notice severe', role: 'alert' }, element('b', {}, title), ' ', words);
}

export function note(words: Label): Markup {
  return element('p', { class: 'note' }, htmlLabel(words));
}

export function table(header: readonly Label[], rows: readonly (readonly Label[])[]): Markup {
  const line = (cell: string, labels: readonly Label[]): Markup => {
    const cells = labels.map((label) => element(cell, {}, htmlLabel(label)));
    return element('tr', {}, cells);
  };
  const body = rows.map((row) => line('td', row));
  const parts = [element('thead', {}, line('th', header)), element('tbody', {}, body)];
  return element('div', { class: 'table' }, element('table', {}, parts));
}

/** Names and values. A row with no value is left out. */
export function facts(rows: readonly (readonly [string, Label | undefined | false])[]): Markup {
  const lines = rows.map(
    ([name, value]) =>
      value && element('tr', {}, element('th', { scope: 'row' }, name), element('td', {}, htmlLabel(value))),
  );
  return element(
    'div',
    { class: 'table' },
    element('table', { class: 'facts' }, element('tbody', {}, lines)),
  );
}
