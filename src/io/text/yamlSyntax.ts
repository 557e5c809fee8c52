import { Composer, type CST, type Document, Lexer, type LineCounter, Parser, type YAMLError } from 'yaml';
import { InputError } from '../../common/errors.js';
import { LIMITS } from '../../common/limits.js';

/** Each value comes with a few separators and spaces. */
const TOKENS_PER_VALUE = 4;

const CURES: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'Indent with spaces.',
  BAD_DQ_ESCAPE: 'In a path, write / between folders, or double each backslash.',
  BAD_INDENT: 'Keys of one level start in the same column, and every { and [ needs its } and ].',
  BLOCK_AS_IMPLICIT_KEY: 'Check the indentation, and put text that holds ": " in quotes.',
  MULTILINE_IMPLICIT_KEY: 'Check the indentation, and that each key ends in a colon and a space.',
  BAD_ALIAS: 'Put a name that starts with * in quotes.',
};

export function tooManyValues(): InputError {
  return new InputError(`the file has more than ${LIMITS.yamlValues} values, aliases expanded`, {
    cure: 'Keep long waveforms and scalings in table files. docs/limits.md lists the limits.',
  });
}

export function tooDeep(line: number): InputError {
  return new InputError(`lists and mappings are nested more than ${LIMITS.yamlDepth} deep`, {
    place: `line ${line}`,
    cure: 'Check for brackets that are not closed, or an alias that refers to itself.',
  });
}

/** The one document of a YAML or JSON text. Throws an `InputError` for bad syntax, and early for a huge text. */
export function parseSyntax(text: string, lines: LineCounter): Document.Parsed {
  // Duplicate keys are found later: the library's own check takes quadratic time.
  const composer = new Composer({ schema: 'core', uniqueKeys: false, merge: false, resolveKnownTags: false });
  const lineAt = (offset: number): string => `line ${lines.linePos(offset).line}`;
  let found: Document.Parsed | undefined;
  for (const document of composer.compose(limitedTokens(text, lines), true, text.length)) {
    const fault = document.errors[0] ?? document.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
    if (fault) {
      const reason = fault.message.slice(0, 200).replace(/\p{Cc}/gu, ' ');
      throw new InputError(`this is not valid YAML or JSON: ${reason}`, {
        place: lineAt(fault.pos[0]),
        cure: CURES[fault.code] ?? 'Check the brackets, commas, quotes and indentation here and just above.',
      });
    }
    if (!document.contents || document.contents.range[0] === document.contents.range[1]) continue;
    if (found) {
      throw new InputError('a second document starts here, but a file holds only one', {
        place: lineAt(document.range[0]),
        cure: 'Remove the "---" line, or split the file.',
      });
    }
    found = document;
  }
  if (!found) throw new InputError('the file is empty', { cure: '"rohm init" writes a case to start from.' });
  return found;
}

function* limitedTokens(text: string, lines: LineCounter): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    if (++count > TOKENS_PER_VALUE * LIMITS.yamlValues) throw tooManyValues();
    yield* parser.next(lexeme);
    // The stack also holds the document and the scalar at hand.
    if (parser.stack.length > LIMITS.yamlDepth + 2) throw tooDeep(lines.lineStarts.length);
  }
  yield* parser.end();
}
