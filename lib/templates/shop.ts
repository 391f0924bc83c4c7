export const SHOP = `Project shop {
  database_type: 'PostgreSQL'
  Note: 'A catalogue, its customers and their orders.'
}

// Catalogue

Table categories [headercolor: #0f766e] {
  id integer [pk, increment]
  parent_id integer [ref: > categories.id, note: 'Null at the top level']
  name varchar(80) [not null]
  slug varchar(80) [not null, unique]
}

Table products [headercolor: #0f766e] {
  id bigint [pk, increment]
  category_id integer [not null, ref: > categories.id]
  name varchar(160) [not null]
  description text
  published boolean [not null, default: false]
}

Table variants [headercolor: #0f766e] {
  id bigint [pk, increment]
  product_id bigint [not null]
  sku varchar(40) [not null, unique]
  price numeric(10,2) [not null, check: \`price >= 0\`]
  in_stock integer [not null, default: 0]

  Note: 'One size or colour of a product. This is what is sold.'
}

Ref: variants.product_id > products.id [delete: cascade]

// Customers

Table customers [headercolor: #4f46e5] {
  id bigint [pk, increment]
  email varchar(254) [not null, unique]
  full_name varchar(120) [not null]
  created_at timestamptz [not null, default: \`now()\`]
}

Table addresses [headercolor: #4f46e5] {
  id bigint [pk, increment]
  customer_id bigint [not null]
  street text [not null]
  city varchar(80) [not null]
  postal_code varchar(16)
  country char(2) [not null, note: 'ISO 3166-1 alpha-2']
}

Ref: addresses.customer_id > customers.id [delete: cascade]

// Sales

Enum order_status {
  cart
  placed [note: 'Waiting for payment']
  paid
  shipped
  cancelled
}

Table orders [headercolor: #c2410c] {
  id bigint [pk, increment]
  customer_id bigint [not null, ref: > customers.id]
  address_id bigint [ref: > addresses.id]
  status order_status [not null, default: 'cart']
  placed_at timestamptz

  indexes {
    (customer_id, placed_at)
  }
}

Table order_items [headercolor: #c2410c] {
  order_id bigint [not null]
  variant_id bigint [not null, ref: > variants.id]
  quantity integer [not null, default: 1, check: \`quantity > 0\`]
  unit_price numeric(10,2) [not null, note: 'The price when the order was placed']

  indexes {
    (order_id, variant_id) [pk]
  }
}

Ref: order_items.order_id > orders.id [delete: cascade]

Table payments [headercolor: #c2410c] {
  id bigint [pk, increment]
  order_id bigint [not null, ref: > orders.id]
  amount numeric(10,2) [not null, note: 'Negative for a refund']
  provider_key varchar(80) [not null, unique]
  paid_at timestamptz [not null, default: \`now()\`]
}

TableGroup Catalogue [color: #0f766e] {
  categories
  products
  variants
}

TableGroup Customers [color: #4f46e5] {
  customers
  addresses
}

TableGroup Sales [color: #c2410c] {
  orders
  order_items
  payments
}

Note prices {
  'An order item keeps its own price, so that a later change in the catalogue leaves old orders alone.'
}
`;
