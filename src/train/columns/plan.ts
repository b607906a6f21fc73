// How a column becomes inputs. A plan is found from the training rows, and stored with the model.
import type { DateFormat } from './date-reader.js';
import type { NumberProfile } from './number-reader.js';
import type { Scaler } from './scaler.js';

interface BasePlan {
  name: string;
  /** Whether any training row lacked a value. */
  hasGaps: boolean;
  /** Values that mean missing, beyond the usual words. */
  missing?: string[];
}

/**
 * The inputs are the score, the rank and, if there were gaps, a 1 for a missing value. The plans of
 * older models have no `number`, and always have room for that third input.
 */
export interface NumberPlan extends BasePlan, Scaler {
  number?: NumberProfile;
}

export type Cycle = 'year' | 'day';

/** The inputs are the score, the rank, a sine and a cosine for each cycle, and the 1 for a gap. */
export interface DatePlan extends BasePlan, Scaler {
  date: DateFormat;
  cycles: Cycle[];
}

/** Each category has an input. A value that is missing, rare or unknown sets none. */
export interface CategoryPlan extends BasePlan {
  categories: string[];
  keepsCase?: boolean;
  /** How many more values were too rare for an input. */
  rare?: number;
}

export type ColumnPlan = NumberPlan | DatePlan | CategoryPlan;
