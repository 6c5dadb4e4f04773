// What the page uses of the service's replies. openapi.json describes them whole.

interface Objective { type: string; columns?: string[]; column?: string; metric?: string; terms?: Objective[] }
interface Quota { column: string; each: number }
interface Recipe {
  input?: { id?: string };
  objective?: Objective;
  constraint?: { size?: number; quotas?: Quota[]; slots?: object; forest?: object };
  deletions?: number;
}

interface Progress { stage: string; fraction: number; levelsClosed: number; levels: number }
interface DataFile { name: string; state: 'waiting' | 'stored' | 'refused'; bytes: number; rows: number; error: string | null }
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

interface Item { id: string; gain: number; fields: Record<string, string> }
interface Answer {
  items: Item[];
  atLeast: number | null;
  guarantee: { withinBudget: boolean };
  deletions: { used: number; budget: number };
  receipt?: string;
}

interface Bucket { level: number; threshold: number; size: number; draws: number }
interface Point { id: string; x: number; y: number }
interface Picture { kind: 'geo' | 'projection' | 'gains'; points: Point[]; reference: [number, number][] }

// What the page itself keeps.

/** The viewer's last action on a row, and how the picks moved. `places` remembers where the rows that left were drawn. */
interface Change { action: 'hide' | 'erase' | 'restore'; id: string; label: string; left: Item[]; came: Item[]; places: Point[] }
interface Erasure { label: string; receipt: string; state: 'withheld' | 'erased' }

interface JSON { rawJSON?(text: string): unknown }
