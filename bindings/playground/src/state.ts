// What the page shows, its examples, and its form in a link.

import type { Language } from "lrmend";
import c from "../../../examples/broken.c?raw";
import grammar from "./examples/budget.lrm?raw";
import javascript from "./examples/javascript.txt?raw";
import json from "./examples/json.txt?raw";
import lua from "./examples/lua.txt?raw";
import own from "./examples/own.txt?raw";
import python from "./examples/python.txt?raw";
import tsx from "./examples/tsx.txt?raw";
import typescript from "./examples/typescript.txt?raw";

export type Choice = Exclude<Language, "jsonc" | "jsonl"> | "own";

export interface State {
  readonly language: Choice;
  readonly text: string;
  /** Empty unless the language is "own". */
  readonly grammar: string;
}

const texts: Record<Choice, string> = { c, python, javascript, typescript, tsx, lua, json, own };

export function isChoice(name: unknown): name is Choice {
  return typeof name === "string" && Object.hasOwn(texts, name);
}

export function example(language: Choice): State {
  return { language, text: texts[language], grammar: language === "own" ? grammar : "" };
}

/** A short link could otherwise unpack to gigabytes. */
const MOST_BYTES = 1 << 20;

/** Compressed JSON in base64url, or `null` if the state is too large for a link. */
export async function toFragment(state: State): Promise<string | null> {
  if (state.text.length > MOST_BYTES) return null;
  const plain = new Blob([JSON.stringify(state)]);
  if (plain.size > MOST_BYTES) return null;
  const packed = await bytesOf(plain.stream().pipeThrough(new CompressionStream("deflate")));
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** `null` if the fragment is damaged. */
export async function fromFragment(fragment: string): Promise<State | null> {
  try {
    const binary = atob(fragment.replaceAll("-", "+").replaceAll("_", "/"));
    const packed = new Blob([Uint8Array.from(binary, (byte) => byte.charCodeAt(0))]);
    const plain = await bytesOf(packed.stream().pipeThrough(new DecompressionStream("deflate")));
    const { language, text, grammar } = JSON.parse(new TextDecoder().decode(plain));
    const areStrings = [text, grammar].every((it) => typeof it === "string");
    return areStrings && isChoice(language) ? { language, text, grammar } : null;
  } catch {
    return null;
  }
}

async function bytesOf(stream: ReadableStream<Uint8Array<ArrayBuffer>>): Promise<Uint8Array> {
  const [reader, chunks] = [stream.getReader(), [] as BlobPart[]];
  for (let size = 0; size <= 2 * MOST_BYTES; ) {
    const { value } = await reader.read();
    if (!value) return new Uint8Array(await new Blob(chunks).arrayBuffer());
    chunks.push(value);
    size += value.length;
  }
  throw new RangeError("the link holds too much");
}
