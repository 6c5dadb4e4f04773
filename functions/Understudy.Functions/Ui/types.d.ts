// What the page uses of the service's replies. openapi.json describes them whole.

interface Objective {
  type: string;
  columns?: string[];
  column?: string;
  metric?: string;
  scale?: string;
  demand?: string;
  within?: number;
  alpha?: number;
  weight?: number;
  terms?: Objective[];
}
interface Quota {
  column: string;
  each?: number;
  except?: Record<string, number>;
  min?: number | Record<string, number>;
  proportional?: boolean;
}
interface Slots { column: string; separator?: string; each?: number }
interface Budget { column: string; total?: number }
type Condition = string[] | { min?: number; max?: number };
type Where = Record<string, Condition>;
interface Constraint {
  size?: number | string;
  quotas?: Quota[];
  slots?: Slots;
  forest?: { from: string; to: string };
  budget?: Budget;
  keep?: string[];
  where?: Where;
}
interface Recipe {
  input?: { id?: string; decimal?: string };
  objective?: Objective;
  constraint?: Constraint;
  deletions?: number;
}

interface Progress { stage: string; fraction: number; levelsClosed: number; levels: number }
interface DataFile {
  name: string;
  state: 'waiting' | 'stored' | 'refused';
  bytes: number;
  rows: number;
  error: string | null;
}
interface DataSet {
  name: string;
  state: 'empty' | 'building' | 'ready' | 'failed';
  rows: number;
  bytes: number;
  version: string | null;
  error: string | null;
  retryAt: string | null;
  warnings: string[];
  recipe: Recipe | null;
  recipeSuggested: boolean;
  columns: string[];
  progress: Progress | null;
  files: DataFile[];
  summary: { rows: number; referenceRows: number; bytes: number } | null;
  deletions: { used: number; budget: number; total: number };
}

interface SelectionRequest { exclude: string[]; keep?: string[]; where?: Where; size?: number }
interface Item { id: string; gain: number; represents?: number; fields: Record<string, string> }
interface Unmet { column: string; group: string | null; min: number; picked: number }
interface Answer {
  items: Item[];
  value: number;
  atLeast: number | null;
  estimated: boolean;
  cost: number | null;
  costFloor: number | null;
  optimal: boolean;
  farthest: number | null;
  spent: number | null;
  warnings: string[];
  short: boolean;
  source: 'data' | 'summary' | 'reserve';
  unmet?: Unmet[];
  guarantee: { withinBudget: boolean };
  deletions: { used: number; budget: number };
  receipt?: string;
}

interface Bucket { level: number; threshold: number; size: number; draws: number }
interface Point { id: string; x: number; y: number }
interface Proportion { column: string; size: number; rows: number; groups: { name: string; rows: number }[] }
interface Picture {
  kind: 'geo' | 'projection' | 'gains';
  points: Point[];
  reference: [number, number][];
  proportions: Proportion[];
  /** The page's own addition, once a pick has come from the reserve. */
  reserve?: Point[];
}

// What the page itself keeps.

interface NamedRow { id: string; label: string }

/** What one viewer asks of a data set. `earlierPages` has the ids that each page before this one showed. */
interface Question { hidden: NamedRow[]; kept: NamedRow[]; where: Where; size?: number; earlierPages: string[][] }

/** The viewer's last action on a row, and how the picks moved. `places` is where the rows that left were drawn. */
interface Change extends NamedRow { action: 'hide' | 'erase' | 'restore'; left: Item[]; came: Item[]; places: Point[] }
interface Erasure { label: string; receipt: string; state: 'withheld' | 'erased' }

/** Coasts and borders as SVG paths, in steps east and north. */
interface World { stepsPerDegree: number; land: string; borders: string }

interface JSON { rawJSON?(text: string): unknown }
