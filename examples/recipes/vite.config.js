export default {
  build: {
    rollupOptions: { input: ['wasm/index.html', 'worker/index.html', 'indexeddb/index.html'] },
  },
  // Lets a worker load each file format's reader only when it needs it.
  worker: { format: 'es' },
  // Without this, the dev server finds a worker's imports late, and reloads the page.
  optimizeDeps: { entries: ['*/index.html', 'worker/worker.ts'] },
};
