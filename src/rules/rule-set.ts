import { z } from 'zod';

const bandSchema = z
  .strictObject({
    id: z.string().regex(/^[a-z0-9][a-z0-9-]{0,31}$/, 'use lower-case letters, digits and hyphens'),
    name: z.string().min(1),
    link: z.enum(['uplink', 'downlink']),
    startHz: z.number().positive(),
    stopHz: z.number().positive(),
    /** Every channel's centre is a whole number of these steps from the band's start. */
    rasterHz: z.number().positive(),
  })
  .refine((band) => band.stopHz > band.startHz, 'stopHz must be above startHz');
export type Band = z.infer<typeof bandSchema>;
export type Link = Band['link'];

const limitSchema = z.strictObject({
  id: z.string().min(1),
  name: z.string().min(1),
  clause: z.string().min(1),
  /** A limit that the rules only advise gives a note, never a fail. */
  force: z.enum(['must', 'advice']),
  /** What is measured. `spurious` is all power outside the bands; `line` is a discrete one. */
  quantity: z.enum([
    'spurious',
    'line',
    'channel',
    'intermodulation',
    'noise-in-band',
    'noise-out-of-band',
    'noise-figure',
  ]),
  /** The highest value allowed: dBm, or dB for a noise figure. */
  limit: z.number(),
  /** The bandwidth that power is summed over; for `line`, the widest that a line can be. */
  bandwidthHz: z.number().positive().optional(),
  plane: z.enum(['port', 'erp', 'eirp']),
  /** The frequencies that the limit holds at; all, if left out. */
  startHz: z.number().optional(),
  stopHz: z.number().optional(),
  /** The bands whose boosters it binds; all, if left out. */
  bands: z.array(z.string()).optional(),
});
export type Limit = z.infer<typeof limitSchema>;

const gridRuleSchema = z.strictObject({
  areas: z.int().positive(),
  mayFail: z.int().nonnegative(),
});

const checklistItemSchema = z.strictObject({
  id: z.string().min(1),
  clause: z.string().min(1),
  text: z.string().min(1),
  /** What answers it. */
  evidence: z.enum(['confirmation', 'choice', 'number', 'date', 'photo', 'certificate', 'battery']),
  when: z.enum(['always', 'acceptance', 'annual']),
  /** For `choice`: the answers that the rules accept. */
  choices: z.array(z.strictObject({ id: z.string().min(1), text: z.string().min(1) })).optional(),
  /** For `number`: its unit and bounds. */
  unit: z.string().optional(),
  min: z.number().optional(),
  max: z.number().optional(),
  /** When the item may be answered "does not apply": with a stated reason, or where no booster is of Class B. */
  mayNotApply: z.enum(['with-reason', 'without-class-b']).optional(),
});
export type ChecklistItem = z.infer<typeof checklistItemSchema>;

/** Bands, limits and clauses. A record stores the set that was applied. */
export const ruleSetSchema = z.strictObject({
  id: z.string().min(1),
  title: z.string().min(1),
  /** What a reader should know of where the figures come from. */
  caution: z.string().optional(),
  bands: z.array(bandSchema).min(1),
  limits: z.array(limitSchema),
  oscillation: z.strictObject({
    clause: z.string(),
    watchS: z.number().positive(),
    /** Bounds on the stability margin that is estimated from ripple. */
    inconclusiveUnderDb: z.number(),
    failUnderDb: z.number(),
    /** Where the three figures come from. */
    source: z.string(),
  }),
  boosters: z.strictObject({
    clause: z.string(),
    classes: z.array(z.enum(['A', 'B'])).min(1),
    classAWidestHz: z.number().positive(),
  }),
  gain: z.strictObject({
    clause: z.string(),
    driftDb: z.number().positive(),
    driftSource: z.string(),
    maxUplinkDb: z.number().optional(),
    maxDownlinkDb: z.number().optional(),
  }),
  isolation: z.strictObject({
    clause: z.string(),
    force: z.enum(['must', 'advice']),
    marginDb: z.number(),
    from: z.enum(['working-gain', 'maximum-gain']),
  }),
  coverage: z.strictObject({
    clause: z.string(),
    first: gridRuleSchema,
    /** The finer grid, for a floor whose first test had too many failed areas, but no more than `afterFailed`. */
    retest: gridRuleSchema.extend({ afterFailed: z.int().positive() }),
    minDownlinkDbm: z.number().optional(),
    minUplinkDbm: z.number().optional(),
    minDaq: z.number().optional(),
    criticalPercent: z.number().optional(),
    /** A share of areas with enough signal, asked for beside the grid rule. */
    signalShare: z.strictObject({ percent: z.number(), clause: z.string() }).optional(),
  }),
  standbyHours: z.number().positive(),
  retestMonths: z.int().positive(),
  checklist: z.array(checklistItemSchema),
  /** The clauses behind the checks that are made from the site's own data. Left out, they cite our default. */
  clauses: z.strictObject({ licence: z.string(), calibration: z.string(), certification: z.string() }).optional(),
  /** The code that the statement of compliance names. */
  code: z.string().min(1),
});
export type RuleSet = z.infer<typeof ruleSetSchema>;
