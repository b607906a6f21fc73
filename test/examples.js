// Finds the examples in Markdown files.
import fs from 'node:fs';

/** Each `js` block, with what it should print: the comments that follow its `console.log` calls. */
export function examplesIn(file) {
  const blocks = fs.readFileSync(file, 'utf8').matchAll(/^```js\n(.*?)^```$/gms);
  return Array.from(blocks, ([, code]) => ({
    code,
    prints: Array.from(code.matchAll(/console\.log\(.*\); \/\/ (.*)/g), (match) => match[1]),
  }));
}

/** Spaces and line breaks do not count, and `…` in what is expected stands for anything. */
export function isPrinted(printed, prints) {
  const escape = (text) => text.replace(/\s/g, '').replace(/\W/g, '\\$&');
  const pattern = prints.join('').split('…').map(escape).join('.*');
  return new RegExp(`^${pattern}$`).test(printed.replace(/\s/g, ''));
}
