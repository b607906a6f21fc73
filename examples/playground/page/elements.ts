// Finds and makes elements. Strings go in as text, never as markup.
export function find<T extends Element = HTMLElement>(selector: string): T {
  const found = document.querySelector<T>(selector);
  if (!found) throw new Error(`The page has no ${selector}`);
  return found;
}

export const input = (selector: string): HTMLInputElement => find(selector);
export const select = (selector: string): HTMLSelectElement => find(selector);

export function on<K extends keyof HTMLElementEventMap>(
  selector: string,
  type: K,
  listener: (event: HTMLElementEventMap[K]) => void,
): void {
  find(selector).addEventListener(type, listener);
}

export function say(selector: string, text: string): void {
  find(selector).textContent = text;
}

export function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function fillList(selector: string, lines: readonly string[]): void {
  find(selector).replaceChildren(...lines.map((line) => make('li', {}, line)));
}
