// Compiles main/engine/kernels/assembly into the TypeScript module compiled.ts, so that the bundles and the tests load it
// without a file. Beside the binary, that module describes all that assembly/index.ts exports: a signature for each
// function, a layout for each class, and the value of each constant and enum. They are read from the compiler's own
// tables, so the two languages cannot disagree.
import { writeFileSync } from 'node:fs'
import { CommonFlags, ElementKind } from 'assemblyscript'
import asc from 'assemblyscript/asc'

const FOLDER = 'main/engine/kernels'
// Warning 235 says that a class is no WebAssembly export. Classes are exported here for their layouts.
const OPTIONS =
  '-O3 --noAssert --disableWarning 112 --disableWarning 235 --runtime stub --enable simd,threads --importMemory --sharedMemory --initialMemory 1 --maximumMemory 65536'

/** The DataView accessor for each type that a field may have, apart from a reference to another struct. */
const ACCESSORS = {
  i8: 'Int8',
  u8: 'Uint8',
  i16: 'Int16',
  u16: 'Uint16',
  i32: 'Int32',
  u32: 'Uint32',
  usize: 'Uint32',
  f32: 'Float32',
  f64: 'Float64',
}

/** Node 20 inlines no WebAssembly call, and by default the compiler inlines none with a loop. */
class InlineLoops {
  afterCompile(module) {
    this.binaryen.setAlwaysInlineMaxSize(300)
    this.binaryen.setAllowInliningFunctionsWithLoops(true)
    module.runPasses(['inlining-optimizing'])
  }
}

let exported
class FindExports {
  afterCompile() {
    exported = [...this.program.filesByName.get(`${FOLDER}/assembly/index`).exports]
  }
}

/** The TypeScript type of a field, a parameter or a result. */
function typeOf(type, where) {
  const struct = type.getClass()
  if (struct) return `Address<'${struct.name}'>`
  if (`${type}` in ACCESSORS) return 'number'
  throw new Error(`${where} has the type ${type}, which cannot be shared with TypeScript.`)
}

function describeFunction(name, prototype) {
  const { parameterTypes, returnType } = prototype.instances.get('').signature
  const parameters = prototype.functionTypeNode.parameters.map((parameter, index) => {
    const [own, type] = [parameter.name.text, parameterTypes[index]]
    // The compiler resolves an enum to i32, so its name is taken from the source.
    const written = parameter.type.name.identifier.text
    if (exported.some(([other, { kind }]) => other === written && kind === ElementKind.Enum))
      return `${own}: ${written}`
    return `${own}: ${`${type}` === 'bool' ? 'boolean' : typeOf(type, `${name}'s parameter ${own}`)}`
  })
  return `  ${name}(${parameters.join(', ')}): ${`${returnType}` === 'void' ? 'void' : typeOf(returnType, `${name}'s result`)}`
}

/** The class SparseEntry gives the constant SPARSE_ENTRY. See struct.ts for what it holds. */
function describeStruct(name, prototype) {
  const struct = prototype.program.resolver.resolveClass(prototype, null)
  const fields = [...struct.members.values()]
    .filter((member) => member.kind === ElementKind.PropertyPrototype && member.isField)
    .map(({ name: field, instance: { type, memoryOffset } }) => ({
      field,
      type: typeOf(type, `${name}.${field}`),
      stored: type.getClass() ? 'usize' : `${type}`,
      mayBeArray: `${type}` === 'usize',
      offset: memoryOffset,
    }))
  const each = (line) => fields.map(line).join('\n')
  return `export const ${name.replace(/\B[A-Z]/g, '_$&').toUpperCase()}: Struct<'${name}', {
${each(({ field, type, mayBeArray }) => `  ${field}: ${type}${mayBeArray ? ' | ArrayBufferView' : ''}`)}
}> & { fields: {
${each(({ field, stored }) => `  ${field}: Field<'${stored}'>`)}
} } = {
  name: '${name}',
  bytes: ${struct.nextMemoryOffset},
  fields: {
${each(({ field, stored, offset }) => `    ${field}: { type: '${stored}', offset: ${offset} },`)}
  },
  write(view, at, values) {
${each(({ field, mayBeArray, stored, offset }) => `    view.set${ACCESSORS[stored]}(at + ${offset}, ${mayBeArray ? `addressOf(values.${field})` : `values.${field}`}, true)`)}
  },
  read: (view, at) => ({
${each(({ field, stored, offset }) => `    ${field}: view.get${ACCESSORS[stored]}(at + ${offset}, true),`)}
  }),
}`
}

/** The values of constants and enums are read from the module's exported globals. */
function describeConstant(name, element, globals) {
  if (!element.is(CommonFlags.Const)) throw new Error(`${name} is exported, so it must be a constant.`)
  return `export const ${name}: ${typeOf(element.type, name)} = ${globals[name].value}`
}

function describeEnum(name, element, globals) {
  const values = [...element.members.keys()].map((member) => `${member} = ${globals[`${name}.${member}`].value}`)
  return `export enum ${name} { ${values.join(', ')} }`
}

let binary
const { error } = await asc.main([`${FOLDER}/assembly/index.ts`, '--outFile', 'kernels.wasm', ...OPTIONS.split(' ')], {
  transforms: [InlineLoops, FindExports],
  stderr: process.stderr,
  writeFile: (name, contents) => {
    if (name.endsWith('.wasm')) binary = contents
  },
})
if (error) throw error

const memory = new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true })
const { instance } = await WebAssembly.instantiate(binary, { env: { memory } })
const described = (kind, describe) =>
  exported.filter(([, element]) => element.kind === kind).map(([name, own]) => describe(name, own, instance.exports))
const sections = [
  `// Generated from assembly/ by scripts/build-kernels.js. Do not edit.`,
  `import { addressOf, type Address, type Field, type Struct } from './struct'`,
  ...described(ElementKind.Global, describeConstant),
  ...described(ElementKind.Enum, describeEnum),
  ...described(ElementKind.ClassPrototype, describeStruct),
  `export interface Kernels {\n${described(ElementKind.FunctionPrototype, describeFunction).join('\n')}\n}`,
  `export const KERNELS: string = '${Buffer.from(binary).toString('base64')}'`,
]
writeFileSync(`${FOLDER}/compiled.ts`, `${sections.join('\n\n')}\n`)
