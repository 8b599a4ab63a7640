// The keys of `signalling`.
import * as z from "zod";
import { where } from "./disruption.js";
import { drawn } from "./drawn.js";
import { distant, infillKeys, reaction } from "./network.js";
import {
  between,
  collection,
  deceleration,
  distance,
  id,
  mapping,
  moment,
  profile,
  section,
  speedLimit,
  upTo,
} from "./values.js";

const delay = between(0, 3600);
const factor = profile(upTo(3));

/** From when to when something lasts, and for which trains. */
const spell = { from: moment, to: moment, trains: z.array(id).optional() };

function endsAfterStart({ from, to }: { from: number; to: number }): boolean {
  return from < to;
}

/** The defaults are those of SUBSET-026 A.3.2. */
export const nationalValuesSchema = section({
  q_nvsbtsmperm: z.boolean().default(true),
  q_nvemrrls: z.boolean().default(false),
  q_nvguiperm: z.boolean().default(false),
  q_nvsbfbperm: z.boolean().default(false),
  q_nvinhsmicperm: z.boolean().default(false),
  q_nvlocacc_m: between(0, 63).default(12),
  m_nvebcl: between(0, 9).int().default(9),
  m_nvavadh: between(0, 1).default(0),
  kv_freight: factor.default(0.7),
  kv_passenger_a: factor.default(0.7),
  kv_passenger_b: factor.default(0.7),
  a_nvp12: between(0, 10).default(0),
  a_nvp23: between(0, 10).default(0),
  kr: factor.default(0.9),
  kt: between(0, 3).default(1.1),
  a_nvmaxredadh: z.tuple([deceleration, deceleration, deceleration]).default([1, 0.7, 0.7]),
  v_nvonsight_kmh: between(5, 100).default(30),
  v_nvstff_kmh: between(5, 100).default(40),
  v_nvunfit_kmh: between(5, 600).default(100),
  v_nvrel_kmh: between(5, 600).default(40),
  t_nvcontact_s: upTo(254).nullable().default(null),
  m_nvcontact: reaction.default("none"),
});

const SYSTEMS = ["lineside", "etcs-l1", "etcs-l2", "etcs-stop"] as const;
const separation = z.enum(["fixed", "hybrid", "moving"]);
const deployment = z.enum(["exclusive", "mixed"]);
const linesideLevel = z.union([z.literal("ntc"), z.literal(0)]);
const etcsStopVariant = z.enum(["D3", "D1"]);

const area = mapping({
  ...where,
  system: z.enum(SYSTEMS).optional(),
  deployment: deployment.optional(),
  lineside_level: linesideLevel.optional(),
  etcs_stop_variant: etcsStopVariant.optional(),
  separation: separation.optional(),
  rbc: id.optional(),
});

export const signallingSchema = section({
  system: z.enum(["none", ...SYSTEMS]).default("etcs-l2"),
  deployment: deployment.default("exclusive"),
  lineside_level: linesideLevel.default("ntc"),
  etcs_stop_variant: etcsStopVariant.default("D3"),
  areas: collection(area),
  separation: separation.default("fixed"),
  speed_increase_at: z.enum(["rear", "front"]).default("rear"),
  turnout_speed_from: z.enum(["turnout", "signal"]).optional(),
  distant_m: distant.default(1000),
  infill: section(infillKeys),
  alarm: section({
    group_m: distance.optional(),
    reach_m: distance.default(2000),
    lasts_s: delay.default(120),
  }),
  outside_supervision: section({
    station_kmh: speedLimit.default(40),
    line_kmh: speedLimit.default(60),
    braking_m: distance.default(400),
  }),
  speed_restrictions: collection(
    mapping({
      ...where,
      speed_kmh: speedLimit,
      departing_from: moment.optional(),
      departing_before: moment.optional(),
    }).refine(
      ({ departing_from = -1, departing_before = Infinity }) => departing_from < departing_before,
      "departing_before must be later than departing_from",
    ),
  ),
  switch_area_m: distance.default(50),
  times_s: section({
    route_setting: delay.default(6),
    point_throw: delay.default(6),
    route_release: delay.default(3),
    overlap_release: delay.default(30),
    rbc: delay.default(0.5),
    radio: drawn(3600).default(1.5),
    onboard: delay.default(1.5),
    report_period: between(0.1, 254).default(6),
    report_age: delay.default(0),
    integrity_cycle: between(0, 254).default(0),
    sighting: delay.default(12),
    mute: upTo(3600).optional(),
    integrity_wait: upTo(3600).optional(),
    shadow_train: delay.optional(),
    propagation: delay.default(120),
    sweep: delay.default(60),
  }),
  reports: section({
    at_borders: z.boolean().default(false),
    at_balises: z.boolean().default(false),
  }),
  ma_requests: mapping({ lead_s: upTo(254), cycle_s: between(0.1, 254) }).optional(),
  handover: section({
    sessions: z.union([z.literal(1), z.literal(2)]).default(2),
    exchange_s: delay.default(1),
    connect_s: delay.default(10),
  }),
  radio: section({
    loss_pct: between(0, 95).default(0),
    outages: collection(
      mapping(spell).refine(endsAfterStart, "an outage must end after it starts"),
    ),
  }),
  integrity_losses: collection(
    mapping({ ...spell, reported: z.enum(["lost", "unconfirmed"]).default("lost") }).refine(
      endsAfterStart,
      "a loss must end after it starts",
    ),
  ),
  national_values: nationalValuesSchema,
  curves: section({
    guidance_foot: z.enum(["permitted", "target"]).default("permitted"),
    least_acceleration: between(0, 0.4).default(0),
  }),
});

export type SignallingSpec = z.output<typeof signallingSchema>;
export type AreaSpec = z.output<typeof area>;
export type NationalValuesSpec = z.output<typeof nationalValuesSchema>;
