/** The renderer's files, served alike to Electron's window and to a browser. */
import { readdirSync, readFileSync } from 'node:fs'
import { extname, join } from 'node:path'
import { contentPolicy } from './content-policy'

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
}

export interface Asset {
  body: Buffer<ArrayBuffer>
  headers: Record<string, string>
}

/** Reads them all now, by their URL path, so that no request's path ever reaches the file system. */
export function readAssets(folder: string, connectSource: string): Map<string, Asset> {
  const policy = contentPolicy(connectSource)
  const asset = (file: string): Asset => ({
    body: readFileSync(join(folder, file)),
    headers: {
      'Content-Type': CONTENT_TYPES[extname(file)] ?? 'application/octet-stream',
      'Content-Security-Policy': policy,
      'X-Content-Type-Options': 'nosniff',
      'Referrer-Policy': 'no-referrer',
      'Cache-Control': 'no-store',
    },
  })
  const files = readdirSync(join(folder, 'assets')).map((name) => `assets/${name}`)
  return new Map([['/', asset('index.html')], ...files.map((file): [string, Asset] => [`/${file}`, asset(file)])])
}
