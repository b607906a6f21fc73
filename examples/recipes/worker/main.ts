const [input] = document.getElementsByTagName('input');
const [stop] = document.getElementsByTagName('button');
const [link] = document.getElementsByTagName('a');
const [output] = document.getElementsByTagName('output');
let worker: Worker | undefined;

input.onchange = () => {
  if (!input.files?.length) return;
  worker?.terminate();
  // Vite bundles a worker that is made in just this form.
  worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  worker.onmessage = ({ data }: MessageEvent<{ text: string; zip?: Blob }>) => {
    output.value = data.text;
    link.hidden = !data.zip;
    if (data.zip) link.href = URL.createObjectURL(data.zip);
  };
  worker.postMessage(input.files[0]);
};

stop.onclick = () => {
  worker?.terminate();
  output.value = 'Stopped';
};
