<script lang="ts">
  import { untrack } from 'svelte'
  import type { AnyAnnotation } from '../../../common/tree-kinds'
  import ActionButton from '../../shared/ActionButton.svelte'
  import type { Action } from '../../shared/actions'
  import { app } from '../../shared/app.svelte'
  import type { Viewport } from '../../shared/viewport.svelte'
  import type { Editor, ViewLink } from '../editor.svelte'
  import { rulesFor } from '../kinds'
  import { Session } from '../session.svelte'

  interface Props {
    ours: Pick<Editor, 'kind' | 'session' | 'differences'>
    opinion: AnyAnnotation
    viewport: Viewport
    adopt: Action
  }
  const { ours, opinion, viewport, adopt }: Props = $props()

  /** The second annotator's tree is read-only, so its session ignores edits. */
  class Shown extends Session {
    protected readonly editCall = 'sentence.edit'
    override edit(): void {}
  }
  const session = new Shown()
  session.close()
  session.isBusy = false
  const rules = rulesFor(untrack(() => ours.kind))
  const editor = rules.createEditor(session)
  $effect.pre(() => {
    const { sentence } = ours.session
    session.sentence = sentence && { ...sentence, annotation: opinion, sheet: undefined }
  })

  const looks = $derived(
    editor.looks.map((look, index) => ({ ...look, isWrong: ours.differences.some(({ theirs }) => theirs === index) })),
  )
  const link: ViewLink = {
    id: 'second',
    isLeader: false,
    hovered: null,
    hover() {},
    get looks() {
      return looks
    },
  }
</script>

<section aria-label="Second annotator’s tree">
  <div inert>
    <rules.View {editor} {viewport} {link} />
  </div>
  <div class="row">
    <h2 class="minor">{app.state?.project?.second?.name}</h2>
    <ActionButton action={adopt} label="Take this tree" showKey />
  </div>
</section>

<style>
  section {
    position: relative;
    box-shadow: 0 -1px var(--border);
  }
  .row {
    position: absolute;
    top: 8px;
    left: 12px;
    gap: 12px;
  }
</style>
