import { BLOG } from "./blog";
import { SAAS } from "./saas";
import { SHOP } from "./shop";

export interface Template {
  readonly name: string;
  readonly description: string;
  readonly dbml: string;
}

export const TEMPLATES: readonly Template[] = [
  { name: "Online shop", description: "Products and orders", dbml: SHOP },
  { name: "SaaS", description: "Teams, roles and billing", dbml: SAAS },
  { name: "Blog", description: "Posts and comments", dbml: BLOG },
];
