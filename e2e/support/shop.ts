export const SHOP = `// Who buys.
Table users {
  id int [pk]
  email text [not null, unique, note: 'Where <b>receipts</b> go']
  country_id int [ref: > countries.id]
}

Table countries {
  id int [pk]
}

Table orders {
  id int [pk]
  user_id int [not null, ref: > users.id]
}

Table items {
  id int [pk]
  order_id int [not null, ref: > orders.id]
}
`;
