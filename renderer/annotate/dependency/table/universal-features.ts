/** The usual features of Universal Dependencies, for a tag of which the project has no gold word yet. */

const VALUES: Record<string, string> = {
  Abbr: 'Yes',
  Animacy: 'Anim Inan Hum Nhum',
  Aspect: 'Imp Perf Prog Hab Iter Prosp',
  Case: 'Nom Acc Gen Dat Loc Ins Abl Voc Erg Abs Par Ess Tra Com Abe Ine Ill Ela Ade All',
  Clusivity: 'In Ex',
  Definite: 'Def Ind Cons Spec Com',
  Degree: 'Pos Cmp Sup Abs Equ',
  Evident: 'Fh Nfh',
  Foreign: 'Yes',
  Gender: 'Masc Fem Neut Com',
  Mood: 'Ind Imp Sub Cnd Pot Jus Opt Des Nec Qot Irr',
  Number: 'Sing Plur Dual Ptan Coll',
  NumType: 'Card Ord Mult Frac Sets Dist Range',
  Person: '3 1 2 0 4',
  Polarity: 'Neg Pos',
  Polite: 'Infm Form Elev Humb',
  Poss: 'Yes',
  PronType: 'Prs Dem Art Int Rel Ind Tot Neg Rcp Emp Exc',
  Reflex: 'Yes',
  Tense: 'Pres Past Fut Imp Pqp',
  Typo: 'Yes',
  VerbForm: 'Fin Inf Part Ger Conv Vnoun Sup Gdv',
  Voice: 'Act Pass Mid Cau Rcp Antip',
}

const NOMINAL = 'Number Case Gender Definite Animacy'
const VERBAL = 'VerbForm Tense Mood Person Number Aspect Voice Polarity Gender Evident'
const NAMES: Record<string, string> = {
  NOUN: NOMINAL,
  PUNCT: '',
  VERB: VERBAL,
  ADP: '',
  DET: 'PronType Definite Number Case Gender Poss',
  ADJ: `Degree ${NOMINAL} NumType`,
  PRON: 'PronType Person Number Case Gender Poss Reflex Polite Clusivity',
  PROPN: NOMINAL,
  ADV: 'Degree PronType Polarity',
  AUX: VERBAL,
  CCONJ: '',
  NUM: 'NumType Case Gender Number',
  PART: 'Polarity',
  SCONJ: '',
  INTJ: 'Polarity',
  SYM: '',
  X: 'Foreign',
}

const featuresNamed = (names: string[]): string[] =>
  names.flatMap((name) => VALUES[name].split(' ').map((value) => `${name}=${value}`))

export const UNIVERSAL_TAGS = Object.keys(NAMES)
export const UNIVERSAL_FEATURES = featuresNamed(Object.keys(VALUES))

export const universalFeaturesOf = (upos: string): string[] =>
  UNIVERSAL_TAGS.includes(upos) ? featuresNamed(NAMES[upos].split(' ').filter(Boolean)) : UNIVERSAL_FEATURES
