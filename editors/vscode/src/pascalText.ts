// Tells Pascal from the other languages that use its file endings. The Neovim plugin has the same
// rules, and editors/tests/endings.json has the examples for both.

/** Free Pascal's directives count as code, since no other language has them. */
const COMMENTS = /\{(?!\$)[^}]*\}|\(\*(?!\$)[^]*?\*\)|\/\/.*/g;

/** The ways in which a program, a unit or an include file starts. */
const STARTS = [
  /^(?:\{|\(\*)\$[a-z]+[\s+}*-]/i,
  /^(?:program|unit|library|uses)\s+[\w.]+\s*(?:[;,(]|in\s*'|deprecated|experimental|platform)/i,
  /^(?:procedure|constructor|destructor)\s+[\w.]+\s*[;(]/i,
  /^function\s+[\w.]+\s*(?:\([^)]*\)\s*)?:\s*[\w.]+\s*;/i,
  /^(?:const|type|resourcestring)\s+\w+\s*[=:][^:][^;]*;/i,
  /^(?:var|threadvar)\s+\w+\s*(?:,\s*\w+\s*)*:/i,
  /^(?:begin|implementation)\s[^;]*(?:;|end\.)/i,
  /^[\w.]+\s*:=.*;/,
];

export function isPascalText(text: string): boolean {
  const code = text.replace(COMMENTS, " ").trimStart();
  return STARTS.some((start) => start.test(code));
}
