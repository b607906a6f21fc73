// Starts the playground as its command does, and gives the tests a page of it.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { root } from '../app.js';
import { launchChromium } from '../chromium.js';

export const SERVE = ['--import', 'tsx', 'examples/playground/serve.ts'];
export const TRIANGLE = 'POLYGON ((21 31, 79 31, 50 69, 21 31))';
export const YELLOW = '#fde725';
export const WIDE = { width: 1100, height: 1400 };

export let url, page;

export async function open() {
  await page.goto(url);
  await page.waitForSelector('#prediction[aria-busy=false]');
}

/** After each test, the page and its workers must have asked only for the site's own files. */
export function usePlayground() {
  let server, browser;
  const problems = [];
  before(async () => {
    server = spawn(process.execPath, [...SERVE, '--port', '0'], {
      cwd: root,
      stdio: [0, 'pipe', 2],
    });
    const [printed] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
    assert.match(String(printed), /http:\/\/127\.0\.0\.1:\d+\//);
    [url] = /http\S+/.exec(printed);
    browser = await launchChromium();
    page = await browser.newPage({ viewport: WIDE });
    page.on('pageerror', (error) => problems.push(error.message));
    // What the page's policy blocks makes no request.
    page.on(
      'console',
      (each) => /Content Security/.test(each.text()) && problems.push(each.text()),
    );
    page.context().on('request', (request) => {
      const isOwn = request
        .url()
        .replace(/^blob:/, '')
        .startsWith(url);
      if (!isOwn || request.method() !== 'GET' || request.url().includes('?'))
        problems.push(request.url());
    });
    await open();
  });
  afterEach(() => assert.deepEqual(problems.splice(0), []));
  after(async () => {
    await browser?.close();
    server.kill();
  });
}

export const text = () => page.inputValue('#text');
export const count = (selector) => page.locator(selector).count();
export const textsOf = (selector) => page.locator(selector).allTextContents();

export async function row(id) {
  await page.waitForSelector('#prediction[aria-busy=false]');
  return (await textsOf(`#${id} td`)).map(Number);
}

export async function letter() {
  await page.waitForSelector('#prediction[aria-busy=false]');
  return page.textContent('#letters b');
}

/** Width over height of the shape on the pad. */
export async function proportion() {
  const [x0, y0, x1, y1] = await row('exact');
  return (x1 - x0) / (y1 - y0);
}

export const whenRead = () => page.waitForSelector('#file-status:empty', { state: 'attached' });

/** Each file is a name, and its text or bytes. */
export async function drop(...files) {
  const encoded = files.map(([name, contents]) => [name, Buffer.from(contents).toString('base64')]);
  const dataTransfer = await page.evaluateHandle((list) => {
    const transfer = new globalThis.DataTransfer();
    for (const [name, base64] of list)
      transfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
    return transfer;
  }, encoded);
  await page.dispatchEvent('h1', 'drop', { dataTransfer });
  await whenRead();
}

/** The legend's names and counts. */
export async function legend() {
  const [names, counts] = [await textsOf('#legend span'), await textsOf('#legend small')];
  return Object.fromEntries(names.map((name, i) => [name, Number(counts[i].replaceAll(',', ''))]));
}

/** For each entry of the legend, how many of the map's pixels have just its colour. */
export async function painted() {
  await page.waitForSelector('#map[aria-busy=false]');
  return page.locator('#map').evaluate((map) => {
    const { data } = map.getContext('2d').getImageData(0, 0, map.width, map.height);
    const counts = {};
    for (let i = 0; i < data.length; i += 4) {
      const colour = data[i + 3] === 255 && `rgb(${data[i]}, ${data[i + 1]}, ${data[i + 2]})`;
      if (colour) counts[colour] = (counts[colour] ?? 0) + 1;
    }
    const entries = [...map.ownerDocument.querySelectorAll('#legend i')];
    return Object.fromEntries(
      entries.map((each) => [each.nextSibling.textContent, counts[each.style.background] ?? 0]),
    );
  });
}

export async function pickNumber(number) {
  await page.fill('#number', String(number));
  await page.keyboard.press('Enter');
}

/** What the page says of the picked feature. */
export async function properties() {
  const [names, values] = [await textsOf('#properties dt'), await textsOf('#properties dd')];
  return Object.fromEntries(names.map((name, i) => [name, values[i]]));
}
