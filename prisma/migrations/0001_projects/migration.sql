CREATE TYPE "LinkRole" AS ENUM ('viewer', 'commenter', 'editor');

CREATE TABLE "User" (
  "id" text PRIMARY KEY,
  "name" text NOT NULL,
  "email" text NOT NULL,
  "emailVerified" boolean NOT NULL DEFAULT false,
  "image" text,
  "isAnonymous" boolean DEFAULT false,
  "createdAt" timestamp(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  "updatedAt" timestamp(3) NOT NULL
);
CREATE UNIQUE INDEX "User_email_key" ON "User" ("email");

CREATE TABLE "Session" (
  "id" text PRIMARY KEY,
  "token" text NOT NULL,
  "userId" text NOT NULL REFERENCES "User" ON DELETE CASCADE ON UPDATE CASCADE,
  "expiresAt" timestamp(3) NOT NULL,
  "ipAddress" text,
  "userAgent" text,
  "createdAt" timestamp(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  "updatedAt" timestamp(3) NOT NULL
);
CREATE UNIQUE INDEX "Session_token_key" ON "Session" ("token");
CREATE INDEX "Session_userId_idx" ON "Session" ("userId");

CREATE TABLE "Account" (
  "id" text PRIMARY KEY,
  "accountId" text NOT NULL,
  "providerId" text NOT NULL,
  "userId" text NOT NULL REFERENCES "User" ON DELETE CASCADE ON UPDATE CASCADE,
  "accessToken" text,
  "refreshToken" text,
  "idToken" text,
  "accessTokenExpiresAt" timestamp(3),
  "refreshTokenExpiresAt" timestamp(3),
  "scope" text,
  "password" text,
  "createdAt" timestamp(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  "updatedAt" timestamp(3) NOT NULL
);
CREATE INDEX "Account_userId_idx" ON "Account" ("userId");

CREATE TABLE "Verification" (
  "id" text PRIMARY KEY,
  "identifier" text NOT NULL,
  "value" text NOT NULL,
  "expiresAt" timestamp(3) NOT NULL,
  "createdAt" timestamp(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  "updatedAt" timestamp(3) NOT NULL
);
CREATE INDEX "Verification_identifier_idx" ON "Verification" ("identifier");

CREATE TABLE "Secret" (
  "name" text PRIMARY KEY,
  "value" text NOT NULL
);

CREATE TABLE "Project" (
  "id" text PRIMARY KEY,
  "name" text NOT NULL,
  "ownerId" text NOT NULL REFERENCES "User" ON DELETE RESTRICT ON UPDATE CASCADE,
  "createdAt" timestamp(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  "updatedAt" timestamp(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  "trashedAt" timestamp(3)
);
CREATE INDEX "Project_ownerId_idx" ON "Project" ("ownerId");

CREATE TABLE "DocumentUpdate" (
  "id" bigserial PRIMARY KEY,
  "projectId" text NOT NULL REFERENCES "Project" ON DELETE CASCADE ON UPDATE CASCADE,
  "data" bytea NOT NULL
);
CREATE INDEX "DocumentUpdate_projectId_idx" ON "DocumentUpdate" ("projectId");

CREATE TABLE "ShareLink" (
  "id" text PRIMARY KEY,
  "projectId" text NOT NULL REFERENCES "Project" ON DELETE CASCADE ON UPDATE CASCADE,
  "token" text NOT NULL,
  "role" "LinkRole" NOT NULL,
  "createdAt" timestamp(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);
CREATE UNIQUE INDEX "ShareLink_token_key" ON "ShareLink" ("token");
CREATE INDEX "ShareLink_projectId_idx" ON "ShareLink" ("projectId");

CREATE TABLE "Grant" (
  "id" text PRIMARY KEY,
  "projectId" text NOT NULL REFERENCES "Project" ON DELETE CASCADE ON UPDATE CASCADE,
  "userId" text NOT NULL REFERENCES "User" ON DELETE CASCADE ON UPDATE CASCADE,
  "linkId" text REFERENCES "ShareLink" ON DELETE CASCADE ON UPDATE CASCADE,
  "role" "LinkRole" NOT NULL,
  "createdAt" timestamp(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);
CREATE UNIQUE INDEX "Grant_linkId_userId_key" ON "Grant" ("linkId", "userId");
CREATE INDEX "Grant_projectId_idx" ON "Grant" ("projectId");
CREATE INDEX "Grant_userId_idx" ON "Grant" ("userId");
