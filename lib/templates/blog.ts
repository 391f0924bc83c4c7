export const BLOG = `Project blog {
  database_type: 'PostgreSQL'
  Note: 'Posts with a history, tags and threaded comments.'
}

// Writing

Enum post_status {
  draft
  scheduled [note: 'Goes live at published_at']
  published
  archived
}

Table posts [headercolor: #7c3aed] {
  id bigint [pk, increment]
  author_id bigint [not null, ref: > people.id]
  slug varchar(120) [not null, unique]
  title varchar(200) [not null]
  status post_status [not null, default: 'draft']
  published_at timestamptz

  indexes {
    (status, published_at)
  }

  checks {
    \`status = 'draft' OR published_at IS NOT NULL\` [name: 'posts_have_a_date']
  }
}

Table revisions [headercolor: #7c3aed] {
  post_id bigint [not null]
  number integer [not null]
  body text [not null, note: 'Markdown']
  saved_at timestamptz [not null, default: \`now()\`]

  indexes {
    (post_id, number) [pk]
  }

  Note: 'The highest number is the text that readers see.'
}

Ref: revisions.post_id > posts.id [delete: cascade]

Table tags [headercolor: #7c3aed] {
  id integer [pk, increment]
  name varchar(40) [not null, unique]
}

Table post_tags [headercolor: #7c3aed] {
  post_id bigint [not null]
  tag_id integer [not null]

  indexes {
    (post_id, tag_id) [pk]
    tag_id
  }
}

Ref: post_tags.post_id > posts.id [delete: cascade]
Ref: post_tags.tag_id > tags.id [delete: cascade]

// Community

Table people [headercolor: #0e7490] {
  id bigint [pk, increment]
  handle varchar(40) [not null, unique]
  email varchar(254) [not null, unique]
  bio text
}

Table comments [headercolor: #0e7490] {
  id bigint [pk, increment]
  post_id bigint [not null]
  author_id bigint [not null, ref: > people.id]
  reply_to bigint [ref: > comments.id, note: 'Null at the start of a thread']
  body text [not null]
  written_at timestamptz [not null, default: \`now()\`]

  indexes {
    (post_id, written_at)
  }
}

Ref: comments.post_id > posts.id [delete: cascade]

TableGroup Writing [color: #7c3aed] {
  posts
  revisions
  tags
  post_tags
}

TableGroup Community [color: #0e7490] {
  people
  comments
}

Note history {
  'Saving a post adds a revision and never changes one, so any earlier text can be brought back.'
}
`;
