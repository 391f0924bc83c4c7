const TEXT_COLUMNS = 9;

/** A seeded generator of numbers from 0 up to 1, so that every run measures the same schema. */
function randomNumbers(): () => number {
  let state = 20_240_229;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

/** Tables `t0`, `t1`… of about 11 columns, one index and 1.5 references each. */
export function benchmarkDbml(tables: number): string {
  const random = randomNumbers();
  const table = (at: number) => {
    const texts = Array.from(
      { length: TEXT_COLUMNS },
      (_, n) => `  col_${n} varchar(255) [not null, note: 'column ${n}']\n`,
    );
    // Low numbers are drawn more often, so the first tables become hubs, as in real schemas.
    const target = () => Math.floor(at * random() ** 2);
    const count = at === 0 ? 0 : random() < 0.5 ? 1 : 2;
    const keys = Array.from({ length: count }, (_, n) => `  f${n}_id bigint [ref: > t${target()}.id]\n`);
    const columns = `  id bigint [pk, increment]\n${texts.join("")}${keys.join("")}`;
    return `// table ${at}\nTable t${at} {\n${columns}\n  indexes {\n    (col_0, col_1) [unique]\n  }\n}\n`;
  };
  return Array.from({ length: tables }, (_, at) => table(at)).join("\n");
}
