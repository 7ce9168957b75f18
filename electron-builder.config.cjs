const { version } = require('electron/package.json')

const associated = (ext, name, mimeType) => ({ ext, name, mimeType, role: 'Editor' })

module.exports = {
  appId: 'app.treesure.workbench',
  electronVersion: version,
  icon: 'resources/icon.png',
  files: [
    ...['out', 'resources', '!resources/recipes', '!node_modules/electron', '!node_modules/@electron*/**'],
    // Of ONNX Runtime, only this system's binaries and the plain WebAssembly build.
    '!node_modules/onnxruntime-node/bin/napi-v3/!(${platform})/**',
    '!node_modules/onnxruntime-web/{lib,dist}/**',
    'node_modules/onnxruntime-web/dist/{ort.node.min.js,ort-wasm-simd-threaded.mjs,ort-wasm-simd-threaded.wasm}',
  ],
  // The npm package needs Electron as a dependency, which electron-builder refuses to see there.
  extraMetadata: { dependencies: null },
  // The binaries of libsql and ONNX Runtime are prebuilt for N-API, and a native library cannot be loaded from an archive.
  npmRebuild: false,
  asarUnpack: ['**/*.node', 'node_modules/onnxruntime-node/bin/**', 'node_modules/onnxruntime-web/dist/**'],
  publish: null,
  fileAssociations: [
    associated('treesure', 'Treesure project', 'application/x-treesure'),
    associated('conllu', 'CoNLL-U treebank', 'text/x-conllu'),
    ...['ptb', 'mrg'].map((ext) => associated(ext, 'Bracketed treebank', 'text/x-penn-treebank')),
  ],
  electronFuses: {
    runAsNode: false,
    enableNodeOptionsEnvironmentVariable: false,
    enableNodeCliInspectArguments: false,
    enableEmbeddedAsarIntegrityValidation: true,
    onlyLoadAppFromAsar: true,
    grantFileProtocolExtraPrivileges: false,
    resetAdHocDarwinSignature: true,
  },
  linux: { target: ['AppImage', 'tar.gz'], category: 'Science' },
  mac: { target: 'dmg', category: 'public.app-category.education' },
  win: { target: 'nsis' },
  // File associations need an installation for all users.
  nsis: { oneClick: false, perMachine: true },
}
