import { expect, it } from "vitest";
import { withEagerModules } from "./eager-modules.js";

it("puts a chunk's large modules in parentheses, and changes nothing else", () => {
  const large = `a=>{a("${"x".repeat(6000)}")}`;
  const chunk = (module) => `(self.T||(self.T=[])).push([0,1,${module},2,b=>{},3,${module}]);`;
  expect(withEagerModules(chunk(large))).toBe(chunk(`(${large})`));
});
