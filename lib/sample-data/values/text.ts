/** Text that suits a column's name. The first rule that matches is taken. */
import type { Cell } from "./cell";
import type { Field } from "./field";
import { dateText, DAY, timestampText } from "./times";

export type Text = (cell: Cell) => string;

export const HEX = "0123456789abcdef";
export const CAPITALS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
export const DIGITS = "0123456789";

const among = (list: string): Text => {
  const items = list.split(" ");
  return ({ random }) => random.pick(items);
};
const capitalized = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
const noun: Text = ({ faker, random }) => random.pick(faker.rawDefinitions.word!.noun!);
const adjective: Text = ({ faker, random }) => random.pick(faker.rawDefinitions.word!.adjective!);
const phrase: Text = (cell) => capitalized(`${adjective(cell)} ${noun(cell)}`);
const slug: Text = (cell) => `${adjective(cell)}-${noun(cell)}`.toLowerCase().replace(/[^a-z]+/g, "-");
const fullName: Text = ({ person }) => `${person.first} ${person.last}`;
const handle = ({ person }: Cell, mark: string) =>
  [person.first, person.last].map((name) => name.toLowerCase().replace(/[^a-z]/g, "")).join(mark);
const sentence: Text = ({ faker }) => `${faker.company.catchPhrase()}.`;
const code: Text = ({ random }) => `${random.characters(CAPITALS, 3)}-${random.characters(DIGITS, 5)}`;
const company: Text = ({ faker }) => faker.company.name();
const product: Text = ({ faker }) => faker.commerce.productName();
const city: Text = ({ faker }) => faker.location.city();
const country: Text = ({ faker }) => faker.location.country();
const state: Text = ({ faker }) => faker.location.state();
const department: Text = ({ faker }) => faker.commerce.department();
const jobTitle: Text = ({ faker }) => faker.person.jobTitle();
const fileName: Text = (cell) => `${slug(cell)}.${among("pdf png csv txt docx")(cell)}`;

export const uuid: Text = ({ random }) => {
  const hex = (length: number) =>
    random
      .below(16 ** length)
      .toString(16)
      .padStart(length, "0");
  return `${hex(8)}-${hex(4)}-4${hex(3)}-${random.pick("89ab")}${hex(3)}-${hex(6)}${hex(6)}`;
};
export const document: Text = (cell) =>
  JSON.stringify({ label: noun(cell), rank: cell.random.between(1, 99) });
export const word: Text = (cell) =>
  noun(cell)
    .toLowerCase()
    .replace(/[^a-z]/g, "");

/** Addresses are in the domains and ranges that are set aside for examples, so that nothing reaches anyone. */
const BY_COLUMN: readonly (readonly [RegExp, Text])[] = [
  [
    /\be ?mail(?: address)?$|emailaddress/,
    (cell) => `${handle(cell, ".")}@example.${among("com org net")(cell)}`,
  ],
  [/\b(?:uuid|guid)$|rowguid/, uuid],
  [/\b(?:first|given|fore) ?name$|^fname$/, ({ person }) => person.first],
  [/\b(?:last|family|sur) ?name$|^lname$/, ({ person }) => person.last],
  [/\bmiddle ?name$/, ({ faker, person }) => faker.person.middleName(person.sex)],
  [/\b(?:user|nick|screen|login) ?name$|^(?:login|handle)$/, (cell) => handle(cell, "_")],
  [
    /\b(?:full|display|contact|customer|author|real|receiver) ?name$|\bby$|^(?:author|owner|composer)$/,
    fullName,
  ],
  [/^(?:gender|sex)$/, ({ person }) => person.sex],
  [
    /(?:password|hash|digest|checksum|salt|secret|token|signature|sha\d*|api key)$/,
    ({ random }) => random.characters(HEX, 32),
  ],
  [
    /(?:phone|mobile|\bfax|\btel)(?: ?(?:number|no))?$/,
    ({ random }) => `${random.between(201, 989)}-555-01${random.characters(DIGITS, 2)}`,
  ],
  [
    /\b(?:avatar|image|photo|picture|pic|logo|icon|thumbnail)(?: url)?$/,
    (cell) => `https://example.com/images/${slug(cell)}.png`,
  ],
  [/(?:url|\buri|\blink|website|homepage|endpoint)$/, (cell) => `https://example.com/${slug(cell)}`],
  [/\b(?:domain|host|host ?name|server name)$/, (cell) => `${word(cell)}.example.com`],
  [/\bip(?: ?addr(?:ess)?)?$/, ({ random }) => `203.0.113.${random.between(1, 254)}`],
  [/user ?agent$/, ({ faker }) => faker.internet.userAgent()],
  [/\b(?:zip|postal|post) ?code$|\bzip$/, ({ random }) => random.characters(DIGITS, 5)],
  [/\baddress ?(?:line ?)?2$/, ({ faker }) => faker.location.secondaryAddress()],
  [/(?:address|street)(?: ?line)?(?: ?1)?$/, ({ faker }) => faker.location.streetAddress()],
  [/\b(?:city|town|location)(?: name)?$/, city],
  [/\bcountry ?(?:region )?code$/, ({ faker }) => faker.location.countryCode()],
  [/\bcountry(?: name)?$/, country],
  [/\b(?:province|region|district|(?:billing|shipping|address) state)$/, state],
  [/\bcurrency(?: ?code)?$/, ({ faker }) => faker.finance.currencyCode()],
  [/\b(?:locale|lang|language)(?: code)?$/, among("en de fr es it pt nl ja")],
  [/\btime ?zone$/, ({ faker }) => faker.location.timeZone()],
  [/\b(?:company|organi[sz]ation|employer|brand|vendor|supplier|publisher)(?: ?name)?$/, company],
  [/\b(?:job ?title|occupation|position)$/, jobTitle],
  [/\b(?:department|category)(?: name)?$/, department],
  [/\bproduct(?: ?name)?$/, product],
  [/\bcolou?r$/, ({ faker }) => faker.color.human()],
  [/\b(?:mime|content|media) ?type$/, among("image/png image/jpeg text/plain text/csv application/pdf")],
  [/\bfile(?: ?name)?$/, fileName],
  [/path$/, (cell) => `/${word(cell)}/${fileName(cell)}`],
  [/\bversion$/, ({ faker }) => faker.system.semver()],
  [/\bisbn/, ({ faker }) => faker.commerce.isbn({ separator: "" })],
  [/\biban$/, ({ faker }) => faker.finance.iban()],
  [/\b(?:slug|key|alias|tag|tags)$/, slug],
  [/\b(?:status|state)$/, among("active pending archived draft closed")],
  [/\broles?$/, among("admin editor member viewer")],
  [/\b(?:type|kind|tier|plan)$/, among("standard basic premium custom internal")],
  [/\b(?:json|metadata|payload|settings|config)$/, document],
  [/\b(?:at|time|timestamp)$/, (cell) => timestampText(cell.day + cell.timeOfDay())],
  [/\bdate$/, (cell) => dateText(cell.day + cell.random.below(30) * DAY)],
  [/\bid$/, ({ random }) => random.characters("abcdefghijklmnopqrstuvwxyz0123456789", 16)],
  [/(?:code|\bsku|number|\bno|\bsn|\bref|reference)$/, code],
  [
    /(?:description|comments?|notes?|body|content|message|summary|\bbio|text|reason|remarks?|details?)$/,
    sentence,
  ],
];

const digits: Text = ({ random }) => String(random.between(1, 9999));
const AS_OTHER_TYPE = new Map<string, Text>([
  ...["integer", "decimal", "float"].map((kind) => [kind, digits] as const),
  ...["date", "timestamp"].map((kind) => [kind, ({ day }: Cell) => dateText(day)] as const),
  ["uuid", uuid],
  ["json", document],
]);

const PEOPLE =
  /(?:user|person|people|customer|employee|author|member|staff|actor|contact|student|teacher|artist|patient|client|admin|profile)s?$/;

/** What the name or title of a row is, by its table's name. */
const BY_TABLE: readonly (readonly [RegExp, Text])[] = [
  [PEOPLE, fullName],
  [
    /(?:compan(?:y|ies)|(?:organi[sz]ation|org|vendor|supplier|store|tenant|brand|publisher|account)s?)$/,
    company,
  ],
  [/(?:product|item)s?$/, product],
  [/cit(?:y|ies)$/, city],
  [/countr(?:y|ies)$/, country],
  [/(?:state|province|region)s?$/, state],
  [/(?:categor(?:y|ies)|departments?)$/, department],
  [/(?:book|film|movie)s?$/, ({ faker }) => faker.book.title()],
  [/(?:track|song)s?$/, ({ faker }) => faker.music.songName()],
  [/albums?$/, ({ faker }) => faker.music.album()],
  [/genres?$/, ({ faker }) => faker.music.genre()],
  [/languages?$/, ({ faker }) => faker.location.language().name],
  [/currenc(?:y|ies)$/, ({ faker }) => faker.finance.currencyName()],
  [/(?:tag|label)s?$/, word],
  [/(?:file|attachment)s?$/, fileName],
];

const firstFor = (rules: typeof BY_COLUMN, words: string) =>
  rules.find(([pattern]) => pattern.test(words))?.[1];

/** `table` is the words of the table's name, and `hasAddress` says that it has a city. */
export function textFor({ words, maxLength, readAs }: Field, table: string, hasAddress: boolean): Text {
  const read = readAs && AS_OTHER_TYPE.get(readAs);
  if (read) return read;
  if (/^(?:gender|sex)$/.test(words) && maxLength < 6) return ({ person }) => person.sex[0]!.toUpperCase();
  if (/\bcountry$/.test(words) && maxLength <= 3) return ({ faker }) => faker.location.countryCode();
  if (words === "state" && hasAddress)
    return maxLength < 12 ? ({ faker }) => faker.location.state({ abbreviated: true }) : state;
  if (words === "title" && PEOPLE.test(table)) return maxLength < 20 ? among("Dr Prof Mx") : jobTitle;
  if (/^(?:name|title)$/.test(words)) return firstFor(BY_TABLE, table) ?? phrase;
  const named = firstFor(BY_COLUMN, words.slice(-80));
  if (named && (maxLength > 3 || /currency|country|lang|locale/.test(words))) return named;
  if (maxLength <= 5) return ({ random }) => random.characters(CAPITALS, maxLength);
  return (words.endsWith(" name") ? firstFor(BY_TABLE, words.slice(0, -5)) : undefined) ?? phrase;
}

/** Bytes are held as hexadecimal digits, and a column of bytes may hold JSON. */
export const hexOf = (text: string) =>
  Array.from(new TextEncoder().encode(text), (byte) => byte.toString(16).padStart(2, "0")).join("");
export const textOfHex = (hex: string) =>
  new TextDecoder().decode(Uint8Array.from(hex.match(/../g) ?? [], (byte) => parseInt(byte, 16)));
