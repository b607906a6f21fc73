import type { Point } from '../geometry/region.js';
import { TEXT } from './colours.js';

export type Attributes = Record<string, string | number>;

/** Some SVG, and the room that it takes from its upper left corner, in pixels. */
export interface Block {
  svg: string;
  width: number;
  height: number;
}

/** Fonts vary, so lines are broken by a generous guess at a character's width, in ems. */
const CHARACTER_WIDTH = 0.56;
const WIDE = /[\p{Script=Han}\p{Script=Hangul}\u3000-\u30ff\uff00-\uff60\p{Emoji_Presentation}]/u;
/** What XML 1.0 allows in no form: most controls, lone surrogates, and two non-characters. */
const NOT_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export function escapeText(text: string): string {
  return text.replace(NOT_XML, '\ufffd').replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** A hundredth of a pixel is finer than any screen, and keeps files short and the same everywhere. */
export function round(pixels: number): number {
  return Math.round(pixels * 100) / 100;
}

/** `children` is SVG. Text goes through `escapeText` first. */
export function element(name: string, attributes: Attributes, children: string = ''): string {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? round(value) : escapeText(value)}"`,
  );
  return `<${name}${written.join('')}${children ? `>${children}</${name}>` : '/>'}`;
}

export function moveTo(x: number, y: number, svg: string): string {
  return svg && element('g', { transform: `translate(${round(x)} ${round(y)})` }, svg);
}

/** Path data through some points. A round line cap shows a path of one point as a dot. */
export function through(points: readonly Point[]): string {
  const pairs = points.map(([x, y]) => `${round(x)} ${round(y)}`);
  return `M${pairs.join(' ')}${points.length === 1 ? 'h0' : ''}`;
}

export function label(text: string, attributes: Attributes): string {
  return element('text', { ...attributes, fill: TEXT }, escapeText(text));
}

export function textWidth(text: string, fontSize: number): number {
  let ems = 0;
  for (const character of text) ems += WIDE.test(character) ? 1 : CHARACTER_WIDTH;
  return ems * fontSize;
}

/** Text broken into lines no wider than `width`: between words, or inside one that is too long. */
export function paragraph(text: string, width: number, fontSize: number, bold = false): Block {
  const fits = (line: string): boolean => textWidth(line, fontSize * (bold ? 1.1 : 1)) <= width;
  const lines: string[] = [];
  for (const word of text.split(/\s+/).filter(Boolean)) {
    if (lines.length > 0 && fits(`${lines.at(-1)} ${word}`)) {
      lines[lines.length - 1] += ` ${word}`;
      continue;
    }
    lines.push('');
    for (const character of word) {
      if (fits(lines.at(-1) + character)) lines[lines.length - 1] += character;
      else lines.push(character);
    }
  }
  const leading = Math.round(1.35 * fontSize);
  const style = { 'font-size': fontSize, ...(bold && { 'font-weight': 600 }) };
  const svg = lines.map((line, i) => label(line, { y: fontSize + i * leading, ...style }));
  return { svg: svg.join(''), width, height: lines.length * leading };
}

/** Puts blocks under each other. Those with nothing in them take no gap. */
export function stack(blocks: readonly Block[], gap: number): Block {
  let [svg, width, y] = ['', 0, 0];
  for (const block of blocks.filter(({ height }) => height > 0)) {
    svg += y === 0 ? block.svg : moveTo(0, y, block.svg);
    width = Math.max(width, block.width);
    y += block.height + gap;
  }
  return { svg, width, height: Math.max(0, y - gap) };
}

/** Puts blocks beside each other, and starts a new row where one would pass `limit`. */
export function flow(blocks: readonly Block[], limit: number, gap: Point): Block {
  const rows: Block[] = [];
  for (const block of blocks) {
    const row = rows.at(-1);
    if (row && row.width + gap[0] + block.width <= limit) {
      row.svg += moveTo(row.width + gap[0], 0, block.svg);
      row.width += gap[0] + block.width;
      row.height = Math.max(row.height, block.height);
    } else rows.push({ ...block });
  }
  return stack(rows, gap[1]);
}
