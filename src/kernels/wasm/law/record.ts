// Reading the record of a `Law`.
import { CellRecord, Law, Motion, Vector, Work } from '../../layout';
import { bytesIn } from '../lanes';

export function addressAt(law: usize, offset: usize): usize {
  return usize(load<f64>(law + offset));
}

function cellCount(law: usize): usize {
  return (addressAt(law, Law.CELLS_END) - addressAt(law, Law.CELLS)) / usize(CellRecord.SIZE);
}

/** The bytes of one group's scratch. */
export function workSize(law: usize): usize {
  return cellCount(law) * Motion.SIZE + Work.SIZE;
}

/** The bytes of one pair's history. */
export function historySize<T>(law: usize): usize {
  return bytesIn<T>(cellCount(law) * Vector.SIZE);
}
