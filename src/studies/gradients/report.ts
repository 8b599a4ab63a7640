// The report of `gradients`.
import type { GradientsResult } from "./gradients.js";
import { figure, table } from "../../figures/blocks.js";
import type { Report } from "../../figures/page.js";
import { barFigure } from "../../figures/rows.js";
import { fixed } from "../../figures/words.js";

export function gradientsReport({ name, gradients }: GradientsResult): Report {
  const rows = gradients.toSorted((a, b) => b.rise_permille - a.rise_permille);
  const level = gradients.every(({ rise_permille }) => rise_permille === 0);
  const subject = "Gradient classes";
  const listed = table(
    ["Track", "Direction", "Steepest rise (‰)", "With the track's resistance (‰)", "Class"],
    rows.map((row) => [
      row.track,
      row.direction,
      fixed(row.rise_permille),
      fixed(row.with_resistance_permille),
      row.class,
    ]),
  );
  if (level && gradients.length > 0)
    return {
      name,
      subject,
      finding: `All track is level: class ${gradients[0].class}.`,
      body: [listed],
    };
  const sloping = rows.filter(({ rise_permille }) => rise_permille !== 0);
  const bars = sloping.map((row) => ({
    name: `${row.track}, ${row.direction}`,
    value: row.rise_permille,
    text: `${fixed(row.rise_permille)} ‰, class ${row.class}`,
    tip: `${fixed(row.with_resistance_permille)} ‰ with the track's resistance`,
  }));
  const steepest = rows.at(0);
  const caption = `The steepest comes first. A track that only falls has a rise below zero.${sloping.length < rows.length ? " Those with a rise of zero are only in the table." : ""}`;
  return {
    name,
    subject,
    finding: steepest
      ? `The steepest rise is ${fixed(steepest.rise_permille)} ‰, class ${steepest.class}, running ${steepest.direction} on ${steepest.track}.`
      : "There is no track.",
    body: [
      figure(barFigure("Steepest rise of each track", caption, { label: "Rise", unit: "‰" }, bars)),
      listed,
    ],
  };
}
