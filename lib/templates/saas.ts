export const SAAS = `Project saas {
  database_type: 'PostgreSQL'
  Note: 'People work in organizations, and organizations pay for a plan.'
}

// A table takes these columns in with ~timestamps.
TablePartial timestamps {
  created_at timestamptz [not null, default: \`now()\`]
  updated_at timestamptz [not null, default: \`now()\`]
}

// Accounts

Enum member_role {
  owner [note: 'Can also manage billing']
  admin
  member
}

Table users [headercolor: #2563eb] {
  id uuid [pk, default: \`gen_random_uuid()\`]
  email varchar(254) [not null, unique]
  name varchar(120) [not null]
  ~timestamps
}

Table organizations [headercolor: #2563eb] {
  id uuid [pk, default: \`gen_random_uuid()\`]
  slug varchar(60) [not null, unique]
  name varchar(120) [not null]
  ~timestamps

  Note: 'The tenant. Everything but a user and a plan belongs to one.'
}

Table memberships [headercolor: #2563eb] {
  organization_id uuid [not null]
  user_id uuid [not null]
  role member_role [not null, default: 'member']

  indexes {
    (organization_id, user_id) [pk]
    user_id
  }
}

Ref: memberships.organization_id > organizations.id [delete: cascade]
Ref: memberships.user_id > users.id [delete: cascade]

// Billing

Enum subscription_status {
  trialing
  active
  past_due
  cancelled
}

Table plans [headercolor: #15803d] {
  id integer [pk, increment]
  name varchar(60) [not null, unique]
  monthly_cents integer [not null, check: \`monthly_cents >= 0\`]
  max_seats integer [note: 'Null for no limit']
}

Table subscriptions [headercolor: #15803d] {
  id uuid [pk, default: \`gen_random_uuid()\`]
  organization_id uuid [not null, unique, ref: - organizations.id]
  plan_id integer [not null, ref: > plans.id]
  status subscription_status [not null, default: 'trialing']
  renews_on date
}

Table invoices [headercolor: #15803d] {
  id bigint [pk, increment]
  subscription_id uuid [not null, ref: > subscriptions.id]
  total_cents integer [not null]
  issued_on date [not null]
  paid_on date
}

// Security

Table api_keys [headercolor: #be123c] {
  id uuid [pk, default: \`gen_random_uuid()\`]
  organization_id uuid [not null]
  label varchar(80) [not null]
  key_hash bytea [not null, unique, note: 'SHA-256. The key itself is shown once and never stored.']
  expires_at timestamptz
}

Ref: api_keys.organization_id > organizations.id [delete: cascade]

Table audit_events [headercolor: #be123c] {
  id bigint [pk, increment]
  organization_id uuid [not null, ref: > organizations.id]
  actor_id uuid
  action varchar(80) [not null]
  details jsonb
  occurred_at timestamptz [not null, default: \`now()\`]

  indexes {
    (organization_id, occurred_at)
  }
}

Ref: audit_events.actor_id > users.id [delete: set null]

TableGroup Accounts [color: #2563eb] {
  users
  organizations
  memberships
}

TableGroup Billing [color: #15803d] {
  plans
  subscriptions
  invoices
}

TableGroup Security [color: #be123c] {
  api_keys
  audit_events
}

Note tenancy {
  'Filter every query by organization_id. An audit event outlives the user who caused it.'
}
`;
