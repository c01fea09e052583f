// Keeps the text and the undo history of each editor in the browser.
//
// IndexedDB has room for any text, but a write may not finish once the page is closing. So the
// edits that are not known to be written go to localStorage at that moment, which is synchronous.
// Each tab has drafts of its own, and starts from the ones that were edited last.

import { historyField } from "@codemirror/commands";
import { ChangeSet, EditorState, type Extension } from "@codemirror/state";

const STORE = "drafts";
const FIELDS = { history: historyField };
const PAUSE_MS = 500;
/** How long a draft is kept once another tab has a newer one. */
const KEPT_MS = 30 * 24 * 60 * 60 * 1000;

interface Saved {
  /** The tab and the name. */
  readonly id: string;
  readonly name: string;
  /** It is 0 for an example that was never edited. */
  readonly editedAt: number;
  /** The number of edits so far. */
  readonly revision: number;
  readonly state: unknown;
}

/** The edits that follow a revision. */
interface Journal {
  readonly revision: number;
  readonly changes: unknown[];
}

export class Drafts {
  readonly #opened = new Map<string, Promise<Draft>>();
  readonly #ready: Draft[] = [];

  private constructor(
    private readonly database: IDBDatabase | null,
    /** This tab, and then those that it is a copy of. */
    private readonly tabs: readonly string[],
    private readonly onFailure: () => void,
  ) {
    const journalAll = () => this.#ready.map((it) => it.journal()).every(Boolean);
    addEventListener("visibilitychange", journalAll);
    addEventListener("pagehide", journalAll);
    // The browser asks before it leaves a page that would lose work.
    addEventListener("beforeunload", (event) => {
      if (!journalAll()) event.preventDefault();
    });
  }

  /** `onFailure` is called when an edit cannot be saved. */
  static async open(onFailure: () => void): Promise<Drafts> {
    try {
      const tabs = claimTab();
      const request = indexedDB.open("lrmend", 1);
      request.onupgradeneeded = () => {
        const store = request.result.createObjectStore(STORE, { keyPath: "id" });
        store.createIndex("age", ["name", "editedAt"]);
      };
      return new Drafts(await resultOf(request), tabs, onFailure);
    } catch {
      return new Drafts(null, [""], onFailure);
    }
  }

  /** Whether this tab has shown drafts before, and could store them. */
  get wereShown(): boolean {
    return this.database !== null && sessionStorage.getItem("lrmend language") !== null;
  }

  /** The language that was last shown in this tab, or else in any. */
  get language(): string | null {
    if (!this.database) return null;
    return sessionStorage.getItem("lrmend language") ?? localStorage.getItem("lrmend language");
  }

  set language(language: string) {
    for (const storage of this.database ? [sessionStorage, localStorage] : []) {
      tryToStore(storage, "lrmend language", language);
    }
  }

  /** The draft of this name, which starts as `example`. */
  get(name: string, example: string, extensions: Extension): Promise<Draft> {
    const draft = this.#opened.get(name) ?? this.#open(name, example, extensions);
    this.#opened.set(name, draft);
    return draft;
  }

  async #open(name: string, doc: string, extensions: Extension): Promise<Draft> {
    const ids = this.tabs.map((tab) => `lrmend ${tab} ${name}`);
    const found = await this.#read(ids, name)
      .then((saved) => saved && { ...saved, ...restored(saved, extensions) })
      .catch(this.onFailure);
    const fresh = { state: EditorState.create({ doc, extensions }), revision: 0, editedAt: 0 };
    const draft = new Draft(
      this.database,
      { ...(found ?? fresh), id: ids[0], name },
      this.onFailure,
    );
    await draft.save();
    this.#ready.push(draft);
    return draft;
  }

  /** The first of these drafts, or else the newest. Old ones of other tabs are removed on the way. */
  async #read(ids: string[], name: string): Promise<Saved | undefined> {
    if (!this.database) return undefined;
    const store = this.database.transaction(STORE, "readwrite").objectStore(STORE);
    const idsOf = (from: number, to: number) =>
      resultOf(store.index("age").getAllKeys(IDBKeyRange.bound([name, from], [name, to])));
    const newest = (await idsOf(1, Number.MAX_VALUE)).at(-1);
    for (const old of await idsOf(0, Date.now() - KEPT_MS)) {
      if (ids.includes(`${old}`) || old === newest) continue;
      store.delete(old);
      localStorage.removeItem(`${old}`);
    }
    for (const id of newest ? [...ids, newest] : ids) {
      const saved = await resultOf(store.get(id));
      if (saved) return saved;
    }
    return undefined;
  }
}

export class Draft {
  #current: Saved & { readonly state: EditorState };
  /** The last edits, which are not known to be in the database. */
  #unsaved: ChangeSet[] = [];
  #isSaveDue = false;
  #hasFailed = false;

  constructor(
    private readonly database: IDBDatabase | null,
    current: Saved & { readonly state: EditorState },
    private readonly onFailure: () => void,
  ) {
    this.#current = current;
  }

  get state(): EditorState {
    return this.#current.state;
  }

  update(state: EditorState, changes: ChangeSet): void {
    this.#current = { ...this.#current, state };
    if (changes.empty) return;
    const revision = this.#current.revision + 1;
    this.#current = { ...this.#current, revision, editedAt: Date.now() };
    this.#unsaved.push(changes);
    if (!this.#isSaveDue) this.#saveUntilDone();
  }

  /** Writes the whole draft to the database, and says whether that worked. */
  async save(): Promise<boolean> {
    const count = this.#unsaved.length;
    this.#hasFailed = await this.#write().then(
      () => false,
      () => true,
    );
    if (this.#hasFailed) return false;
    this.#unsaved.splice(0, count);
    if (this.#unsaved.length === 0) localStorage.removeItem(this.#current.id);
    return true;
  }

  /** Writes the unsaved edits at once, and says whether the page may now close. */
  journal(): boolean {
    if (this.#unsaved.length === 0) return true;
    if (this.#hasFailed) return false;
    const revision = this.#current.revision - this.#unsaved.length;
    const journal: Journal = { revision, changes: this.#unsaved.map((it) => it.toJSON()) };
    return tryToStore(localStorage, this.#current.id, JSON.stringify(journal));
  }

  async #saveUntilDone(): Promise<void> {
    this.#isSaveDue = true;
    while (this.#unsaved.length > 0 && (await this.save())) {
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    }
    this.#isSaveDue = false;
    if (this.#hasFailed) this.onFailure();
  }

  #write(): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (!this.database) return reject();
      const transaction = this.database.transaction(STORE, "readwrite");
      transaction.objectStore(STORE).put({ ...this.#current, state: this.state.toJSON(FIELDS) });
      transaction.oncomplete = resolve;
      transaction.onabort = reject;
    });
  }
}

/**
 * The names of this tab and of those that it is a copy of. A duplicated tab inherits sessionStorage
 * while the first is still open, and must not write over its drafts.
 */
function claimTab(): string[] {
  const tabs = sessionStorage.getItem("lrmend tabs")?.split(" ") ?? [];
  if (!sessionStorage.getItem("lrmend closed")) tabs.unshift(Math.random().toString(36).slice(2));
  sessionStorage.setItem("lrmend tabs", tabs.join(" "));
  const reopen = () => sessionStorage.removeItem("lrmend closed");
  reopen();
  addEventListener("pageshow", reopen);
  addEventListener("pagehide", () => tryToStore(sessionStorage, "lrmend closed", "yes"));
  return tabs;
}

/** A saved state, with those edits of its journal that it lacks. */
function restored(saved: Saved, extensions: Extension) {
  let state = EditorState.fromJSON(saved.state, { extensions }, FIELDS);
  const journal: Journal | null = JSON.parse(localStorage.getItem(saved.id) ?? "null");
  const follows = journal !== null && journal.revision <= saved.revision;
  const lacking = follows ? journal.changes.slice(saved.revision - journal.revision) : [];
  for (const changes of lacking)
    state = state.update({ changes: ChangeSet.fromJSON(changes) }).state;
  const editedAt = lacking.length > 0 ? Date.now() : saved.editedAt;
  return { state, editedAt, revision: saved.revision + lacking.length };
}

function tryToStore(storage: Storage, key: string, value: string): boolean {
  try {
    storage.setItem(key, value);
    return true;
  } catch {
    return false;
  }
}

function resultOf<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}
