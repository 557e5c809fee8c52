import type { Recorder } from '../run/recorder.js';
import { fieldFileRecorder } from './fieldFileRecorder.js';
import { fieldMapRecorder } from './fieldMapRecorder.js';
import type { FieldRecording } from './fieldRecording.js';

/** Records the report's field map, and the field files that the case asks for. */
export function fieldRecorders(recording: FieldRecording): Recorder[] {
  const { output, fieldMap = true } = recording;
  return [
    ...(fieldMap ? [fieldMapRecorder(recording)] : []),
    ...(output ? [fieldFileRecorder(recording, output)] : []),
  ];
}
