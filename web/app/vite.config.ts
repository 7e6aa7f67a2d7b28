import { defineConfig } from 'vite';

export default defineConfig({
  base: './',
  logLevel: 'error',
  build: { outDir: '../build/app', emptyOutDir: true, assetsInlineLimit: 0, reportCompressedSize: false },
});
