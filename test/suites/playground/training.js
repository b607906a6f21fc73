import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { dataFolder } from '../../../bench/workloads.js';
import { command } from '../../cli/command.js';
import { close } from '../../conformance/assertions.js';
import { scratchFolder } from '../../files.js';
import { count, drop, legend, open, page, painted, pickNumber } from './session.js';
import { properties, textsOf, whenRead } from './session.js';

const [WEST, EAST] = ['<img src=x>', '=east'];
/** Enough for a test set. The label follows from the place, but for one row in nine. The first row has none. */
const ROWS = Array.from({ length: 1100 }, (_, i) => {
  const [x, y] = [(i * 37) % 100, Math.floor(i / 11)];
  return [24 + x / 1000, 60 + y / 1000, i === 0 ? '' : x < 50 !== (i % 9 === 0) ? WEST : EAST];
});
const SIDES = ['lon,lat,<b>side</b>', ...ROWS].join('\n');

async function train() {
  await page.selectOption('#effort', 'a glance');
  await page.click('#start');
  await page.waitForSelector('#running', { state: 'hidden', timeout: 300_000 });
}

export function testTraining() {
  const at = scratchFolder();

  async function download(link) {
    const [file] = await Promise.all([page.waitForEvent('download'), page.click(link)]);
    await file.saveAs(at(file.suggestedFilename()));
    return at(file.suggestedFilename());
  }

  async function predictByCommand(file) {
    const { status, stdout, stderr } = command([
      'predict',
      await download('#download'),
      file,
      '-o',
      '-',
      '--to=ndjson',
    ]);
    assert.equal(status, 0, stderr);
    return String(stdout).trim().split('\n').map(JSON.parse);
  }

  before(async () => {
    await open();
    await page.getByText('Train a model').click();
  });

  it('starts on the sample, shows progress, and stops at once', async () => {
    await page.getByText('Try unemployment in US counties').click();
    await page.waitForSelector('#file-name:text-is("counties.geojson")');
    assert.equal(await page.inputValue('#label'), 'unemployment');
    await page.selectOption('#effort', '1');
    const [worker] = await Promise.all([
      page.waitForEvent('worker'),
      page.press('#start', 'Enter'),
    ]);
    await page.waitForSelector('#phase:has-text("Step 2")');
    await page.waitForSelector('#progress[value]');
    assert.match(await page.textContent('#log li'), /^Learning "unemployment", a number/);
    // The focus went to Stop.
    const closed = worker.waitForEvent('close', { timeout: 10_000 });
    await page.keyboard.press('Enter');
    assert.deepEqual(
      [await page.textContent('#phase'), await page.isEnabled('#start')],
      ['Stopped.', true],
    );
    await closed;
    assert(await page.isHidden('#result'));
  });

  it("refuses rows that cannot be learned from, in the command's words", async () => {
    const few = SIDES.split('\n').slice(0, 6).join('\n');
    await drop(['few.csv', few]);
    await train();
    const said = await page.textContent('#training-error');
    const { stderr } = command(['train', at('few.csv', few), '--label=<b>side</b>', '-o', at('m')]);
    assert(/at least 10/.test(said) && stderr.includes(said), `${said}\n${stderr}`);
  });

  it('learns classes, maps the held-out rows, and gives a model for the command', async () => {
    await drop(['sides.csv', SIDES]);
    await train();
    assert.equal(await page.textContent('#training-error'), '');
    assert.match(await page.textContent('#verdict'), /^The model .*accuracy 0\.\d+ against 0\.\d+/);
    assert.match(
      await page.textContent('#training-warnings'),
      /without a label.*sides.csv, line 2/,
    );
    assert.equal((await textsOf('#scores tbody th')).length, 5);
    const score = /^(0\.\d{3})95% interval (\S+) to (\S+)$/.exec(
      await page.textContent('#scores tbody td'),
    );
    const [accuracy, low, high] = score.slice(1).map(Number);
    assert(accuracy > 0.75 && low < accuracy && accuracy < high, score[0]);
    assert.equal(await count(':is(#train, #explorer) :is(img, b)'), 0);

    const held = await legend();
    assert.equal(held[WEST] + held[EAST] + held['not held out'], ROWS.length);
    assert(Object.values(await painted()).every((pixels) => pixels > 0));
    await page.selectOption('#colour', 'Error: held-out rows');
    const { right, wrong } = await legend();
    assert.match(
      await page.textContent('#scores caption'),
      new RegExp(`On ${right + wrong} test rows`),
    );
    close(right / (right + wrong), accuracy, 0.001);
    await page.getByLabel('Show only wrong').click();
    await page.click('#next');
    const mistaken = await properties();
    assert(mistaken['Held out'].startsWith(mistaken['<b>side</b>'] === WEST ? EAST : WEST));

    const rows = await predictByCommand(at('sides.csv', SIDES));
    await page.selectOption('#colour', 'Prediction: all rows');
    assert.equal((await legend())[WEST], rows.filter((row) => row.prediction === WEST).length);
    for (const number of [2, 500, 1100]) {
      const { prediction, probability } = rows[number - 1];
      await pickNumber(number);
      assert.equal(
        (await properties())['Finished model'],
        `${prediction} (${Math.round(100 * probability)}%)`,
      );
    }
    assert.match(
      fs.readFileSync(await download('#report'), 'utf8'),
      /&lt;b&gt;side|&#60;b&#62;side/,
    );
  });

  it('learns a real number from the columns that are ticked', async () => {
    const file = path.join(dataFolder, 'tasks/meuse-train.csv.gz');
    await page.setInputFiles('#file', file);
    await whenRead();
    assert(await page.isHidden('#result'));
    for (const name of ['elev', 'dist', 'soil'])
      await page.getByLabel(name, { exact: true }).check();
    await page.getByLabel('soil holds codes').check();
    await page.check('#no-neighbours');
    await train();
    const log = (await textsOf('#log li')).join('\n');
    assert(
      /"elev": .*number/.test(log) && /"soil": .*categor/.test(log) && !/ffreq/.test(log),
      log,
    );
    assert(parseFloat(await page.textContent('#scores tbody td')) > 0.4);
    assert.equal(await page.textContent('#storage'), '');
    const rows = await predictByCommand(file);
    for (const number of [1, 50, rows.length]) {
      await pickNumber(number);
      const shown = await properties();
      assert.equal(
        Number(shown['Finished model']),
        Number(rows[number - 1].prediction.toPrecision(4)),
      );
      // With so few rows, each is held out in turn.
      assert(Number.isFinite(Number(shown['Held out'])));
    }
  });
}
