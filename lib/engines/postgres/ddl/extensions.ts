/** The well-known extensions, by the types, functions, index methods and operator classes that they bring. */
const BROUGHT_BY: Readonly<Record<string, RegExp>> = {
  citext: /^citext$/,
  hstore: /^hstore$/,
  ltree: /^(?:ltree|lquery|ltxtquery)$/,
  cube: /^cube$/,
  isn: /^(?:isbn|isbn13|ean13|issn|upc)$/,
  vector: /^(?:vector|halfvec|sparsevec|hnsw|ivfflat)$/,
  postgis: /^(?:geometry|geography|st_\w+)$/,
  "uuid-ossp": /^uuid_(?:generate_v[1345](?:mc)?|nil)$/,
  pgcrypto: /^(?:crypt|gen_salt|digest|hmac|gen_random_bytes)$/,
  pg_trgm: /^(?:gin|gist)_trgm_ops$/,
  bloom: /^bloom$/,
};

export function extensionThatBrings(name: string): string | undefined {
  return Object.keys(BROUGHT_BY).find((extension) => BROUGHT_BY[extension]!.test(name));
}
