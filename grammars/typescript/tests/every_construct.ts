// Every construct that TypeScript adds. It parses, but is not meant to run.
import type { A } from "a";
import { type B, type C as D, type as } from "b" with { type: "json" };
import e = require("e");
export import f = e.f;
export type * as G from "g";
export as namespace h;
export = e;

type I<in out T extends A = B> = T extends [infer U extends B, ...infer V] ? U | V : never;
type J = { -readonly [K in keyof A as `get${K}`]+?: A[K][] };
type K = (abstract new <T>(this: T, ...rest: T[]) => typeof e.f<T>) & import("k").K<-1 | "k">;
type Predicate = (a: A) => boolean;
interface L<T> extends A<T>, e.B {
  readonly [key: string]: [first: T, second?: T];
  m?<U>(u: U): asserts u is T,
  new (): this
  get n(): unique symbol;
  o?: T;
}
declare const enum M { A = 1, "b" }
namespace N.O { export const p = 1 }
declare module "q" { global { var r: number } }

@sealed<A>()
export default abstract class S<const T> extends e.S<T> implements L<T> {
  declare private static readonly t?: T;
  u!: T;
  [key: string]: unknown;
  constructor(@inject() protected v: T, w?: T) { super() }
  abstract x(): void;
  override async *y<U>(): AsyncGenerator<U> {}
}

function z(a: A): a is B;
function z(a: unknown) {
  const b = <T,>(c: T): T => <T>(c as const)!;
  return new e.F<A>(b<A>, z?.<B>(a)) satisfies A;
}
