<script lang="ts">
  import { untrack } from 'svelte'
  import { messageOf } from '../../common/errors'
  import { app } from './app.svelte'
  import Sheet from './Sheet.svelte'

  interface Props {
    title: string
    initial: string
    advice: string
    takesTabs?: boolean
    /** Text with an error cannot be saved. Remarks are only shown. */
    check?(text: string): Promise<{ error: string | null; remarks: string[] }>
    /** The sheet stays open if it fails, so that the text is not lost. */
    save(text: string): unknown
  }
  const { title, initial, advice, takesTabs = false, check, save }: Props = $props()
  let text = $state(untrack(() => initial))
  let verdict = $state.raw<{ error: string | null; remarks: string[] }>({ error: null, remarks: [] })

  $effect(() => {
    const asked = text
    void check?.(asked).then(
      (answer) => asked === text && (verdict = answer),
      () => {},
    )
  })

  async function submit(): Promise<void> {
    try {
      if (check && (verdict = await check(text)).error) return
      if (text !== initial) await save(text)
      app.sheet = null
    } catch (error) {
      verdict = { error: messageOf(error), remarks: [] }
    }
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) void submit()
    if (event.key !== 'Tab' || event.shiftKey || !takesTabs) return
    event.preventDefault()
    document.execCommand('insertText', false, '\t')
  }
</script>

<Sheet {title} width={980}>
  <textarea aria-label={title} rows="18" wrap="off" spellcheck="false" bind:value={text} {onkeydown}></textarea>
  <ul aria-live="polite">
    {#if verdict.error}<li class="error">{verdict.error.replace(/^Line:(\d+)/, 'Line $1')}</li>{/if}
    {#each verdict.remarks as remark, index (index)}<li>{remark}</li>{/each}
  </ul>
  <div class="row">
    <p class="muted space">{advice}</p>
    <button onclick={() => (app.sheet = null)}>Cancel</button>
    <button class="primary" title="Ctrl+Enter" onclick={submit}>Save</button>
  </div>
</Sheet>

<style>
  textarea {
    padding: 10px;
    font: 12.5px/1.5 var(--mono);
    resize: vertical;
    tab-size: 10;
  }
  ul {
    max-height: 90px;
    overflow-y: auto;
    color: var(--doubt-text);
  }
  .error {
    color: var(--danger);
  }
</style>
