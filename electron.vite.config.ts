import { randomUUID } from 'node:crypto'
import { resolve } from 'node:path'
import { svelte } from '@sveltejs/vite-plugin-svelte'
import { defineConfig, type RendererViteConfig } from 'electron-vite'
import { contentPolicy } from './main/hosts/content-policy'

// CommonJS for Node 18 and Chromium 114: a sandboxed preload must be CommonJS, and the window tests run on Electron 25.
const commonJs = { format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: '[name]-[hash].cjs' } as const

const worker = resolve('main/workers/worker.ts')
const encoder = resolve('main/workers/encoder/index.ts')
const releaseEntries = {
  electron: resolve('main/hosts/electron/index.ts'),
  cli: resolve('main/hosts/cli/index.ts'),
  library: resolve('main/hosts/library/index.ts'),
  worker,
  encoder,
}
const devEntries = { electron: resolve('main/hosts/electron/dev.ts'), worker, encoder }

/**
 * The dev server's page gets a release's policy, so that what a release would refuse fails here too.
 * Only Vite's own socket and the styles that it injects are let through besides.
 */
function devPolicy(): RendererViteConfig {
  const nonce = randomUUID()
  const policy = contentPolicy("'self'", nonce)
  return { html: { cspNonce: nonce }, server: { headers: { 'Content-Security-Policy': policy } } }
}

export default defineConfig(({ command }) => ({
  main: {
    build: {
      target: 'node18',
      rolldownOptions: { input: command === 'serve' ? devEntries : releaseEntries, output: commonJs },
    },
  },
  preload: {
    build: { target: 'node18', rolldownOptions: { input: { index: resolve('preload/index.ts') }, output: commonJs } },
  },
  renderer: {
    ...(command === 'serve' && devPolicy()),
    root: 'renderer',
    plugins: [svelte()],
    build: {
      target: 'chrome114',
      minify: true,
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 1000,
      rolldownOptions: { input: resolve('renderer/index.html') },
    },
  },
}))
