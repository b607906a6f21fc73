// What the page and its worker say to each other.
import type { ReadFeaturesOptions } from 'tfjs-geo-encodings/browser';
import type { ClassName, HeldOutRow, Scoreboard } from 'tfjs-geo-encodings/train';
import type { TrainOptions, TrainProgress } from 'tfjs-geo-encodings/train';

export interface Job {
  files: File[];
  reading: ReadFeaturesOptions;
  options: TrainOptions;
}

export interface Answer {
  prediction: ClassName | null;
  probability?: number | null;
}

export interface Trained {
  label: string;
  hasClasses: boolean;
  verdict: string;
  scoreboard: Scoreboard;
  heldOut: HeldOutRow[];
  /** By feature, what the finished model says. */
  answers: Answer[];
  model: Blob;
  report: Blob;
}

export type Reply =
  | { progress: TrainProgress | { phase: 'predicting'; share: number; message?: never } }
  | { warning: string }
  | { error: string }
  | { trained: Trained };
