import type { Upload } from '../../../common/contract'
import { decodeText, type NamedText } from '../../treebank/formats/encoding'

export const fromUpload = ({ name, base64 }: Upload): { name: string; bytes: Uint8Array } => ({
  name,
  bytes: Buffer.from(base64, 'base64'),
})

export const textOf = (upload: Upload): NamedText => ({
  name: upload.name,
  text: decodeText(fromUpload(upload).bytes, upload.name),
})
