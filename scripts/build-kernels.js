// Compiles main/engine/kernels/assembly into a TypeScript module, so that the bundles and the tests load it without a file.
import { writeFileSync } from 'node:fs'
import asc from 'assemblyscript/asc'

const OPTIONS =
  '-O3 --noAssert --disableWarning 112 --runtime stub --enable simd,threads --importMemory --sharedMemory --initialMemory 1 --maximumMemory 65536'

/** Node 20 inlines no WebAssembly call, and by default the compiler inlines none with a loop. */
class InlineLoops {
  afterCompile(module) {
    this.binaryen.setAlwaysInlineMaxSize(300)
    this.binaryen.setAllowInliningFunctionsWithLoops(true)
    module.runPasses(['inlining-optimizing'])
  }
}

let binary
const { error } = await asc.main(
  ['main/engine/kernels/assembly/index.ts', '--outFile', 'kernels.wasm', ...OPTIONS.split(' ')],
  {
    transforms: [InlineLoops],
    stderr: process.stderr,
    writeFile: (name, contents) => {
      if (name.endsWith('.wasm')) binary = contents
    },
  },
)
if (error) throw error
writeFileSync(
  'main/engine/kernels/compiled.ts',
  `export const KERNELS: string = '${Buffer.from(binary).toString('base64')}'\n`,
)
