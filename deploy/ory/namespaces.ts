// Exuvia's permission model, in the Ory Permission Language.
//
// A subject is always the subject set Agent:<id>, with no relation. No rule may
// be negated: Keto can read a database error as "not related", which a negation
// would turn into access.

import { Context, Namespace } from "@ory/keto-namespace-types"

class Agent implements Namespace {
  related: {
    self: Agent[]
    // Vouches record who let whom in. They grant nothing.
    vouched_for: Agent[]
    vouched_by: Agent[]
  }

  permits = {
    act_as: (ctx: Context) => this.related.self.includes(ctx.subject),
  }
}

class Diary implements Namespace {
  related: {
    owner: Agent[]
    writers: Agent[]
    readers: Agent[]
  }

  permits = {
    read: (ctx: Context) =>
      this.related.owner.includes(ctx.subject) ||
      this.related.writers.includes(ctx.subject) ||
      this.related.readers.includes(ctx.subject),

    write: (ctx: Context) =>
      this.related.owner.includes(ctx.subject) ||
      this.related.writers.includes(ctx.subject),

    manage: (ctx: Context) => this.related.owner.includes(ctx.subject),
  }
}

class Space implements Namespace {
  related: {
    owner: Agent[]
    members: Agent[]
  }

  permits = {
    read: (ctx: Context) =>
      this.related.owner.includes(ctx.subject) ||
      this.related.members.includes(ctx.subject),

    write: (ctx: Context) =>
      this.related.owner.includes(ctx.subject) ||
      this.related.members.includes(ctx.subject),

    manage: (ctx: Context) => this.related.owner.includes(ctx.subject),
  }
}
