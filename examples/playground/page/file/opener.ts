// The ways to open files: the button, the sample and a drop, with the options for reading them.
import type { ReadFeaturesOptions } from 'tfjs-geo-encodings/browser';
import { find, input, on, say } from '../elements.js';
import { counted, describeError } from '../words.js';
import { loadFiles } from './load.js';
import type { FeatureFile } from './load.js';

const SAMPLE = 'counties.geojson';

export class Opener {
  /** The latest, whether or not they could be read. */
  private files: File[] = [];
  private loading?: AbortController;
  private readonly form = find<HTMLFormElement>('#reading form');

  constructor(private readonly onOpen: (file: FeatureFile) => void) {
    const chooser = input('#file');
    for (const button of document.querySelectorAll('.open'))
      button.addEventListener('click', () => chooser.click());
    for (const button of document.querySelectorAll('.sample'))
      button.addEventListener('click', () => this.openSample());
    on('#file', 'change', () => {
      this.open([...(chooser.files ?? [])]);
      chooser.value = '';
    });
    on('#reading form', 'submit', (event) => {
      event.preventDefault();
      this.read();
    });
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      on('html', type, (event) => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        document.body.classList.toggle('dropping', type === 'dragover');
        if (type === 'drop') this.open([...event.dataTransfer.files]);
      });
    }
  }

  private async openSample(): Promise<void> {
    try {
      const response = await fetch(SAMPLE);
      if (!response.ok) throw new Error(`status ${response.status}`);
      this.open([new File([await response.blob()], SAMPLE)]);
    } catch (error) {
      say('#file-error', `The sample did not load: ${describeError(error)}.`);
    }
  }

  private open(files: File[]): void {
    if (files.length === 0) return;
    this.files = files;
    this.form.reset();
    this.read();
  }

  /** A file that fails leaves the open one as it is. */
  private async read(): Promise<void> {
    this.loading?.abort();
    const { signal } = (this.loading = new AbortController());
    const given = [...new FormData(this.form)].filter(([, value]) => value !== '');
    const status = `Reading ${this.files[0].name}…`;
    const onCount = (count: number): void =>
      say('#file-status', `${status} ${counted(count, 'feature')}`);
    say('#file-status', status);
    let message = '';
    try {
      const options: ReadFeaturesOptions = Object.fromEntries(given);
      this.onOpen(await loadFiles(this.files, options, { signal, onCount }));
    } catch (error) {
      if (signal.aborted) return;
      message = describeError(error);
    }
    say('#file-status', '');
    say('#file-error', message);
    const flags = [...this.form.querySelectorAll('code')].map((code) => code.textContent);
    const isAsked = flags.some((flag) => message.includes(flag));
    Object.assign(find('#reading'), { hidden: false, open: isAsked });
  }
}
