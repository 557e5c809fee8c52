// The structure of the Cholesky factor: its supernodes, their rows, and where their numbers will lie.
import { NodeRecord, Share, Structure } from '../../layout';
import { Ints } from '../arrays';
import { padded, panelBytes, panelEntries } from './supernode';

function get(record: usize, offset: usize): i32 {
  return load<i32>(record + offset);
}

function set(record: usize, offset: usize, value: usize): void {
  store<usize>(record + offset, value);
}

function linkAt(record: usize, offset: usize): usize {
  return load<usize>(record + offset);
}

function listAt(record: usize, offset: usize): Ints {
  return changetype<Ints>(linkAt(record, offset));
}

/** The time of a triangular solve with a supernode, in entries: rows cost more, as they are gathered one by one. */
function solveCost(columns: i32, rows: i32): f64 {
  return panelEntries(columns, rows) + 4 * rows + 60;
}

/** Appends those of `count` rows that lie below the block that ends at `end`, each once. Returns the new length. */
function collectRows(source: Ints, count: i32, end: i32, seenBy: Ints, rows: Ints, length: i32): i32 {
  for (let at = 0; at < count; at++) {
    const row = source[at];
    const isNew = i32(row >= end) & i32(seenBy[row] != end);
    seenBy[row] = end;
    rows[length] = row;
    length += isNew;
  }
  return length;
}

/** Shell's sort. */
function sortRows(rows: Ints, count: i32): void {
  for (let gap = count / 10 + 1; gap > 0; gap = gap == 2 ? 1 : (gap * 3) / 8) {
    for (let next = gap; next < count; next++) {
      const row = rows[next];
      let at = next;
      for (; at >= gap && rows[at - gap] > row; at -= gap) rows[at] = rows[at - gap];
      rows[at] = row;
    }
  }
}

/**
 * Goes on with the blocks of columns up to `to`, as long as the rows of the next are sure to fit before `limit`. A
 * block is merged with the one before it where that makes solves faster.
 */
export function findSupernodes(to: i32, job: usize, limit: usize): void {
  const size = get(job, Structure.UNKNOWNS);
  for (let block = get(job, Structure.NEXT_BLOCK); block < to; block++) {
    if (linkAt(job, Structure.NEXT_ROWS) + 4 * usize(size + 4) > limit) return;
    addSupernode(job, block, size);
    set(job, Structure.NEXT_BLOCK, block + 1);
  }
}

function addSupernode(job: usize, block: i32, size: i32): void {
  const blockEnds = listAt(job, Structure.BLOCK_ENDS);
  const rowStart = listAt(job, Structure.ROW_START);
  const seenBy = listAt(job, Structure.SEEN_BY);
  const end = blockEnds[block];
  let first = block > 0 ? blockEnds[block - 1] : 0;
  let node = linkAt(job, Structure.NEXT_RECORD);
  const found = listAt(job, Structure.NEXT_ROWS);
  const entries = changetype<Ints>(linkAt(job, Structure.COLUMNS) + 4 * usize(rowStart[first]));
  let count = collectRows(entries, rowStart[end] - rowStart[first], end, seenBy, found, 0);
  // Each supernode waits in the list of its first row. The latest goes to the front.
  const waiting = listAt(job, Structure.WAITING);
  let children: usize = 0;
  for (let column = first; column < end; column++) {
    for (let child = usize(waiting[column]); child != 0;) {
      const next = linkAt(child, NodeRecord.NEXT_SIBLING);
      count = collectRows(
        listAt(child, NodeRecord.ROWS),
        get(child, NodeRecord.ROW_COUNT),
        end,
        seenBy,
        found,
        count,
      );
      children = adopt(children, child);
      child = next;
    }
  }
  sortRows(found, count);

  let rows = found;
  while (children != 0 && children == node - NodeRecord.SIZE) {
    const columns = get(children, NodeRecord.COLUMN_COUNT);
    const apart = solveCost(columns, get(children, NodeRecord.ROW_COUNT)) + solveCost(end - first, count);
    if (solveCost(columns + end - first, count) > apart) break;
    node = children;
    first -= columns;
    rows = listAt(node, NodeRecord.ROWS);
    children = linkAt(node, NodeRecord.NEXT_SIBLING);
    for (let child = linkAt(node, NodeRecord.FIRST_CHILD); child != 0;) {
      const next = linkAt(child, NodeRecord.NEXT_SIBLING);
      children = adopt(children, child);
      child = next;
    }
  }
  // The padding points to the entry of a vector that stays 0.
  for (let at = 0; at < padded(count); at++) rows[at] = at < count ? found[at] : size;
  let cost = solveCost(end - first, count);
  store<f32>(node, f32(cost), NodeRecord.OWN_COST);
  for (let child = children; child != 0; child = linkAt(child, NodeRecord.NEXT_SIBLING))
    cost += load<f32>(child, NodeRecord.TREE_COST);
  store<f32>(node, f32(cost), NodeRecord.TREE_COST);
  set(node, NodeRecord.FIRST_COLUMN, first);
  set(node, NodeRecord.COLUMN_COUNT, end - first);
  set(node, NodeRecord.ROW_COUNT, count);
  set(node, NodeRecord.ROWS, changetype<usize>(rows));
  set(node, NodeRecord.FIRST_CHILD, children);
  const parentColumn = count > 0 ? rows[0] : size;
  set(node, NodeRecord.NEXT_SIBLING, waiting[parentColumn]);
  waiting[parentColumn] = i32(node);
  set(job, Structure.NEXT_RECORD, node + NodeRecord.SIZE);
  set(job, Structure.NEXT_ROWS, changetype<usize>(rows) + 4 * usize(padded(count)));
}

/** Puts `child` into a list of siblings that runs from the latest to the earliest, and returns its new head. */
function adopt(head: usize, child: usize): usize {
  let before: usize = 0;
  let after = head;
  for (; after > child; after = linkAt(after, NodeRecord.NEXT_SIBLING)) before = after;
  set(child, NodeRecord.NEXT_SIBLING, after);
  if (before == 0) return child;
  set(before, NodeRecord.NEXT_SIBLING, child);
  return head;
}

/** Gives the records from `first` up to `end` the owner of their parent, if that has one. */
export function spreadOwners(first: usize, end: usize): void {
  for (let node = end - NodeRecord.SIZE; node >= first; node -= NodeRecord.SIZE) {
    const owner = get(node, NodeRecord.OWNER);
    for (
      let child = linkAt(node, NodeRecord.FIRST_CHILD);
      owner > 0 && child != 0;
      child = linkAt(child, NodeRecord.NEXT_SIBLING)
    )
      set(child, NodeRecord.OWNER, owner);
  }
}

/**
 * Lists the records of one owner, and places their panels from `panels` on and their update matrices on a stack that
 * starts at the offset `updates`. An update is dead once its parent has added it to its front. Writes a `Share`.
 */
export function placeSupernodes(
  first: usize,
  end: usize,
  owner: i32,
  isCompact: bool,
  list: Ints,
  panels: usize,
  updates: usize,
  share: usize,
): void {
  let length = 0;
  let bytes: f64 = 0;
  let peak: f64 = 0;
  let largest = 0;
  let top: usize = 0;
  for (let node = first; node < end; node += NodeRecord.SIZE) {
    if (get(node, NodeRecord.OWNER) != owner) continue;
    const columns = get(node, NodeRecord.COLUMN_COUNT);
    const rows = get(node, NodeRecord.ROW_COUNT);
    list[length++] = i32(node);
    set(node, NodeRecord.PANELS, panels + usize(bytes));
    bytes += isCompact ? panelBytes<i16>(columns, rows) : panelBytes<f32>(columns, rows);
    largest = max(largest, padded(columns) + padded(rows));
    for (
      let child = linkAt(node, NodeRecord.FIRST_CHILD);
      child != 0;
      child = linkAt(child, NodeRecord.NEXT_SIBLING)
    )
      set(child, NodeRecord.OWNER, -1);
    while (top != 0 && get(top, NodeRecord.OWNER) < 0) top = linkAt(top, NodeRecord.BELOW);
    const offset = top == 0 ? 0 : f64(linkAt(top, NodeRecord.UPDATE) - updates) + updateBytes(top);
    set(node, NodeRecord.UPDATE, updates + usize(offset));
    set(node, NodeRecord.BELOW, top);
    top = node;
    peak = max(peak, offset + updateBytes(node));
  }
  store<f64>(share, length, Share.LENGTH);
  store<f64>(share, bytes, Share.PANEL_BYTES);
  store<f64>(share, peak, Share.UPDATE_BYTES);
  store<f64>(share, largest, Share.LARGEST_FRONT);
}

function updateBytes(node: usize): f64 {
  const rows = f64(get(node, NodeRecord.ROW_COUNT));
  return 4 * rows * (rows + 1);
}
