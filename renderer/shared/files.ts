/**
 * Reading and saving files from inside the page. A browser has no other way, and Electron uses it for dropped files.
 */

export function pickFiles(multiple: boolean): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple })
  return new Promise((resolve) => {
    input.addEventListener('change', () => resolve([...(input.files ?? [])]))
    input.addEventListener('cancel', () => resolve([]))
    input.click()
  })
}

export function toUpload(file: File): Promise<{ name: string; base64: string }> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve({ name: file.name, base64: String(reader.result).split(';base64,')[1] ?? '' })
    reader.onerror = () => reject(new Error(`${file.name}: the file cannot be read`))
    reader.readAsDataURL(file)
  })
}

export function download(name: string, base64: string): void {
  const url = URL.createObjectURL(new Blob([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))]))
  Object.assign(document.createElement('a'), { href: url, download: name }).click()
  setTimeout(() => URL.revokeObjectURL(url), 60_000)
}

export function fileName(path: string): string {
  return path.split(/[\\/]/).at(-1) ?? path
}

/** Turns an SVG into a PNG at twice its size, on white. Both are in base 64. */
export async function paintedAsPng(svg: string): Promise<string> {
  const image = Object.assign(new Image(), { src: `data:image/svg+xml;base64,${svg}` })
  await image.decode()
  // A canvas cannot be wider than this.
  const scale = Math.min(2, 16_000 / Math.max(image.width, image.height))
  const canvas = Object.assign(document.createElement('canvas'), {
    width: scale * image.width,
    height: scale * image.height,
  })
  const context = Object.assign(canvas.getContext('2d') as CanvasRenderingContext2D, { fillStyle: '#fff' })
  context.fillRect(0, 0, canvas.width, canvas.height)
  context.drawImage(image, 0, 0, canvas.width, canvas.height)
  return canvas.toDataURL().split(',')[1]
}
