<script lang="ts">
  import { untrack } from 'svelte'
  import type { Responses } from '../../common/contract'
  import { app } from '../shared/app.svelte'
  import TextSheet from '../shared/TextSheet.svelte'
  import type { Session } from './session.svelte'

  const { session }: { session: Pick<Session, 'sentence' | 'edit'> } = $props()
  const sentence = untrack(() => session.sentence)
  const isConllu = sentence !== null && 'words' in sentence.annotation

  async function check(text: string): Promise<{ error: string | null; remarks: string[] }> {
    const { error, faults }: Responses['sentence.check'] = await app.client.call('sentence.check', {
      id: sentence?.id ?? 0,
      text,
    })
    return { error, remarks: faults.map(({ line, cause }) => (isConllu ? `Line ${line + 1}: ${cause}` : cause)) }
  }
</script>

<TextSheet
  title="Raw text of sentence {(sentence?.position ?? 0) + 1}"
  initial={sentence?.sheet?.raw ?? ''}
  advice={isConllu ? 'Tab types a tab. Shift+Tab leaves the text.' : ''}
  takesTabs={isConllu}
  {check}
  save={(text) => session.edit({ type: 'raw', text })}
/>
