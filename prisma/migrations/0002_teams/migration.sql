ALTER TABLE "ShareLink" ADD "expiresAt" timestamp(3), ADD "passwordHash" text;
ALTER TABLE "Grant" ADD "removedAt" timestamp(3);

CREATE TYPE "PublicationKind" AS ENUM ('embed', 'image');

CREATE TABLE "Publication" (
  "token" text PRIMARY KEY,
  "projectId" text NOT NULL REFERENCES "Project" ON DELETE CASCADE ON UPDATE CASCADE,
  "kind" "PublicationKind" NOT NULL,
  "createdAt" timestamp(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);
CREATE UNIQUE INDEX "Publication_projectId_kind_key" ON "Publication" ("projectId", "kind");

CREATE TABLE "Thread" (
  "id" text PRIMARY KEY,
  "projectId" text NOT NULL REFERENCES "Project" ON DELETE CASCADE ON UPDATE CASCADE,
  "anchor" jsonb NOT NULL,
  "createdAt" timestamp(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  "resolvedAt" timestamp(3),
  "resolvedByName" text
);
CREATE INDEX "Thread_projectId_idx" ON "Thread" ("projectId");

CREATE TABLE "Comment" (
  "id" text PRIMARY KEY,
  "threadId" text NOT NULL REFERENCES "Thread" ON DELETE CASCADE ON UPDATE CASCADE,
  "authorId" text REFERENCES "User" ON DELETE SET NULL ON UPDATE CASCADE,
  "authorName" text NOT NULL,
  "body" text NOT NULL,
  "createdAt" timestamp(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  "editedAt" timestamp(3)
);
CREATE INDEX "Comment_threadId_idx" ON "Comment" ("threadId");
CREATE INDEX "Comment_authorId_idx" ON "Comment" ("authorId");

CREATE TABLE "Version" (
  "id" text PRIMARY KEY,
  "projectId" text NOT NULL REFERENCES "Project" ON DELETE CASCADE ON UPDATE CASCADE,
  "name" text,
  "createdAt" timestamp(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  "details" jsonb NOT NULL,
  "digest" text NOT NULL,
  "content" bytea NOT NULL
);
CREATE INDEX "Version_projectId_createdAt_idx" ON "Version" ("projectId", "createdAt");

CREATE TABLE "Contribution" (
  "projectId" text NOT NULL REFERENCES "Project" ON DELETE CASCADE ON UPDATE CASCADE,
  "userId" text NOT NULL REFERENCES "User" ON DELETE CASCADE ON UPDATE CASCADE,
  "firstAt" timestamp(3) NOT NULL,
  "lastAt" timestamp(3) NOT NULL,
  PRIMARY KEY ("projectId", "userId")
);

CREATE TABLE "ApiToken" (
  "id" text PRIMARY KEY,
  "userId" text NOT NULL REFERENCES "User" ON DELETE CASCADE ON UPDATE CASCADE,
  "name" text NOT NULL,
  "hash" text NOT NULL,
  "hint" text NOT NULL,
  "createdAt" timestamp(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  "lastUsedAt" timestamp(3),
  "expiresAt" timestamp(3)
);
CREATE UNIQUE INDEX "ApiToken_hash_key" ON "ApiToken" ("hash");
CREATE INDEX "ApiToken_userId_idx" ON "ApiToken" ("userId");
