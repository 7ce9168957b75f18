<script lang="ts">
  import { untrack } from 'svelte'
  import type { Responses } from '../../common/contract'
  import { app } from '../shared/app.svelte'
  import TextSheet from '../shared/TextSheet.svelte'
  import type { KindRules } from './kind-rules'
  import type { Session } from './session.svelte'

  const { session, format }: { session: Pick<Session, 'sentence' | 'edit'>; format: KindRules['rawText'] } = $props()
  const sentence = untrack(() => session.sentence)

  async function check(text: string): Promise<{ error: string | null; remarks: string[] }> {
    const { error, faults }: Responses['sentence.check'] = await app.client.call('sentence.check', {
      id: sentence?.id ?? 0,
      text,
    })
    return { error, remarks: faults.map(format.describeFault) }
  }
</script>

<TextSheet
  title="Raw text of sentence {(sentence?.position ?? 0) + 1}"
  initial={sentence?.sheet?.raw ?? ''}
  advice={format.takesTabs ? 'Tab types a tab. Shift+Tab leaves the text.' : ''}
  takesTabs={format.takesTabs}
  {check}
  save={(text) => session.edit({ type: 'raw', text })}
/>
