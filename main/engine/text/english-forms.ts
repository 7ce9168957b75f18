/** The irregular forms of English, which no rule learnt from a treebank could guess. */
import { wordSet } from './english'

/** Each is the base, the past tense and the past participle. Where the last two are alike, one is written. */
const VERBS = `arise,arose,arisen awake,awoke,awoken bear,bore,borne beat,beat,beaten begin,began,begun bend,bent
  beseech,besought bid,bade,bidden bind,bound bite,bit,bitten bleed,bled blow,blew,blown break,broke,broken breed,bred
  bring,brought build,built burn,burnt buy,bought catch,caught choose,chose,chosen cleave,cleft,cloven cling,clung
  come,came,come creep,crept deal,dealt dig,dug dive,dove,dived do,did,done draw,drew,drawn dream,dreamt
  drink,drank,drunk drive,drove,driven dwell,dwelt eat,ate,eaten fall,fell,fallen feed,fed feel,felt fight,fought
  find,found flee,fled fling,flung fly,flew,flown forsake,forsook,forsaken freeze,froze,frozen get,got,gotten
  give,gave,given go,went,gone grind,ground grow,grew,grown hang,hung hear,heard hew,hewed,hewn hide,hid,hidden
  hold,held keep,kept kneel,knelt know,knew,known lay,laid lead,led lean,leant leap,leapt learn,learnt leave,left
  lend,lent lie,lay,lain light,lit lose,lost make,made mean,meant meet,met mow,mowed,mown pay,paid plead,pled
  prove,proved,proven ride,rode,ridden ring,rang,rung rise,rose,risen run,ran,run say,said see,saw,seen seek,sought
  sell,sold send,sent sew,sewed,sewn shake,shook,shaken shear,sheared,shorn shine,shone shoot,shot show,showed,shown
  shrink,shrank,shrunk sing,sang,sung sink,sank,sunk sit,sat slay,slew,slain sleep,slept slide,slid sling,slung
  slink,slunk smell,smelt smite,smote,smitten sneak,snuck sow,sowed,sown speak,spoke,spoken speed,sped spell,spelt
  spend,spent spill,spilt spin,spun spit,spat spoil,spoilt spring,sprang,sprung stand,stood steal,stole,stolen
  stick,stuck sting,stung stink,stank,stunk strew,strewed,strewn stride,strode,stridden strike,struck,stricken
  string,strung strive,strove,striven swear,swore,sworn sweep,swept swell,swelled,swollen swim,swam,swum swing,swung
  take,took,taken teach,taught tear,tore,torn tell,told think,thought throw,threw,thrown tread,trod,trodden
  wake,woke,woken wear,wore,worn weave,wove,woven weep,wept win,won wind,wound wring,wrung write,wrote,written`
const VERB_PREFIX = /^(?:over|under|out|mis|re|un|fore|for|with|be|up|inter|par)-?/
/** Their spelling changes before an ending. */
const VERBS_IN_C = wordSet('panic picnic mimic traffic frolic bivouac shellac')
const VERBS_IN_IE = wordSet('die lie tie vie untie belie underlie')

const NOUNS = `goose,geese mouse,mice louse,lice tooth,teeth foot,feet ox,oxen child,children man,men woman,women
  calf,calves elf,elves dwarf,dwarves half,halves hoof,hooves knife,knives leaf,leaves life,lives loaf,loaves
  scarf,scarves self,selves sheaf,sheaves shelf,shelves thief,thieves wharf,wharves wife,wives wolf,wolves
  alga,algae antenna,antennae formula,formulae larva,larvae nebula,nebulae vertebra,vertebrae alumnus,alumni
  cactus,cacti focus,foci fungus,fungi locus,loci nucleus,nuclei radius,radii stimulus,stimuli syllabus,syllabi
  bacterium,bacteria curriculum,curricula memorandum,memoranda stratum,strata criterion,criteria phenomenon,phenomena
  corpus,corpora genus,genera appendix,appendices index,indices matrix,matrices vertex,vertices analysis,analyses
  crisis,crises diagnosis,diagnoses hypothesis,hypotheses oasis,oases parenthesis,parentheses thesis,theses
  echo,echoes hero,heroes potato,potatoes tomato,tomatoes quiz,quizzes`
const COMPOUND_PLURAL = /^(.{3,}?)(children|women|men|wives|knives|wolves|mice|teeth|feet)$/

const entries = (list: string): string[][] => [...wordSet(list)].map((entry) => entry.split(','))
const BASE_OF_VERB = new Map(entries(VERBS).flatMap(([base, ...forms]) => forms.map((form) => [form, base])))
const SINGULAR = new Map(entries(NOUNS).map(([one, many]) => [many, one]))

function baseOfVerb(word: string): string | undefined {
  const prefix = BASE_OF_VERB.has(word) ? '' : (VERB_PREFIX.exec(word)?.[0] ?? '')
  const base = BASE_OF_VERB.get(word.slice(prefix.length))
  return base && prefix + base
}

/** The lemma of a word in lower case, if it is an irregular form under its tags. */
export function irregularLemma(word: string, upos: string, tags: string): string | undefined {
  if (upos === 'NOUN' && /NNS|Number=Plur/.test(tags)) {
    const [, first = '', last = word] = SINGULAR.has(word) ? [] : (COMPOUND_PLURAL.exec(word) ?? [])
    return SINGULAR.has(last) ? first + SINGULAR.get(last) : undefined
  }
  if (upos !== 'VERB') return undefined
  const [inC, inIe] = [word.replace(/k(?:ed|ing)$/, ''), word.replace(/(?:ying|ied|ies)$/, 'ie')]
  if (VERBS_IN_C.has(inC)) return inC
  if (VERBS_IN_IE.has(inIe)) return inIe
  return /\bVB[DN]\b|Tense=Past/.test(tags) || !ALSO_PRESENT.has(word) ? baseOfVerb(word) : undefined
}

const ALSO_PRESENT = wordSet('bore bound fell found ground lay relay saw wound smelt rebound resent slew spat')

const STAND_INS = new Map([
  ...entries(VERBS).flatMap(([, past, participle]): [string, string][] =>
    participle
      ? [
          [participle, 'taken'],
          [past, 'took'],
        ]
      : [[past, 'kept']],
  ),
  ...entries(NOUNS).map(([, many]): [string, string] => [many, 'things']),
])

const casedAs = (form: string, word: string): string =>
  /^\p{Lu}/u.test(form) ? word[0].toUpperCase() + word.slice(1) : word

/** A common word with the same tags as an irregular form, for a tagger that has never seen that form. */
export function standInFor(form: string): string | undefined {
  const standIn = STAND_INS.get(form.toLowerCase())
  return standIn && casedAs(form, standIn)
}

/** The same with a regular ending, for a model that knows unseen words by their endings alone. */
export function regularKinOf(form: string): string | undefined {
  const word = form.toLowerCase()
  return STAND_INS.has(word) ? casedAs(form, SINGULAR.has(word) ? 'things' : 'walked') : undefined
}
