// Finds places such as `en/analysis.rules:12` in a line of a trace.

export interface CitedPlace {
  file: string;
  /** From 1. */
  line: number;
  start: number;
  end: number;
}

// A file's name may hold blanks, so a place is told by what a trace puts before it.
const LEAD = String.raw`(?:normalize|forbid|by|with|\d+\.) `;
const FILE = String.raw`[^\s"=;](?:(?!  | by |: )[^"=;])*?`;
const NOT_AN_HOUR = String.raw`(?<! \d+)`;
const START = String.raw`(?<=(?:^| )${LEAD}|  |: )(?!${LEAD})`;
const PLACE = new RegExp(String.raw`${START}(${FILE})${NOT_AN_HOUR}:([1-9]\d*)(?= |$)`, "g");

export function citedPlaces(traceLine: string): CitedPlace[] {
  return [...traceLine.matchAll(PLACE)].map(({ 0: whole, 1: file = "", 2: line, index }) => ({
    file,
    line: Number(line),
    start: index,
    end: index + whole.length,
  }));
}
