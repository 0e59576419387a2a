import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { CacheFile } from "../../dist/cache/cache-file.js";
import { ResultStore } from "../../dist/cache/result-store.js";
import { scratch } from "../support/files.js";

const kind = { extension: ".test", most: 4 };

/** A cache with one file, which holds "content". */
function written() {
  const folder = join(scratch(), "cache");
  const open = (subject = "subject", version = "1") => new CacheFile(folder, kind, subject, version);
  open().write(() => Buffer.from("content"));
  return { folder, open, path: join(folder, fs.readdirSync(folder)[0]) };
}

describe("a cache file", () => {
  test("gives back what was written, to the same subject and version only", () => {
    const { open } = written();
    expect(open().read().toString()).toBe("content");
    expect([open("other").read(), open("subject", "2").read()]).toEqual([undefined, undefined]);
  });

  test("is private to its user", () => {
    const { folder, path } = written();
    expect([folder, path].map((entry) => fs.statSync(entry).mode & 0o777)).toEqual([0o700, 0o600]);
  });

  test("reads as absent with any byte changed, or cut at any length", () => {
    const { open, path } = written();
    const bytes = fs.readFileSync(path);
    for (const index of bytes.keys()) {
      for (const damaged of [bytes.map((byte, at) => (at === index ? byte ^ 1 : byte)), bytes.subarray(0, index)]) {
        fs.writeFileSync(path, damaged);
        expect(open().read()).toBeUndefined();
      }
    }
  });

  test.each([
    ["others may write to it", (path) => fs.chmodSync(path, 0o660)],
    ["it has the mode of a checked-out file", (path) => fs.chmodSync(path, 0o644)],
    [
      "a link stands in its place",
      (path) => (fs.renameSync(path, `${path}.moved`), fs.symlinkSync(`${path}.moved`, path)),
    ],
    ["a pipe stands in its place", (path) => (fs.rmSync(path), execFileSync("mkfifo", [path]))],
    // Only root can give a file away.
    ...(process.getuid() === 0 ? [["another user owns it", (path) => fs.chownSync(path, 12345, 12345)]] : []),
  ])("reads as absent, and is replaced, when %s", (_, spoil) => {
    const { open, path } = written();
    spoil(path);
    expect(open().read()).toBeUndefined();
    open().write(() => Buffer.from("new"));
    expect(open().read().toString()).toBe("new");
  });

  test("does not pass for the file of another subject", () => {
    const { folder, open, path } = written();
    open("other").write(() => Buffer.from("other content"));
    for (const name of fs.readdirSync(folder)) fs.writeFileSync(join(folder, name), fs.readFileSync(path));
    expect(open("other").read()).toBeUndefined();
  });

  test("leaves no draft behind when it cannot be put in place", () => {
    const { folder, open, path } = written();
    fs.rmSync(path);
    fs.mkdirSync(path);
    open().write(() => Buffer.from("new"));
    expect([open().read(), fs.readdirSync(folder).length]).toEqual([undefined, 1]);
  });

  test("makes room by removing old files of its kind, and no others", () => {
    const { folder, open, path } = written();
    fs.utimesSync(path, 1, 1);
    fs.writeFileSync(join(folder, "notes.test"), "");
    for (const subject of "abcd") open(subject).write(() => Buffer.from(subject));
    expect(open().read()).toBeUndefined();
    expect(fs.readdirSync(folder)).toHaveLength(3);
    expect(fs.readdirSync(folder)).toContain("notes.test");
  });
});

test("stored results are computed again only when their inputs differ", () => {
  const output = scratch();
  const runWith = (inputsByKey) => {
    const [store, computed] = [new ResultStore(output), []];
    for (const [key, inputs] of Object.entries(inputsByKey)) {
      const value = store.keep(key, inputs, () => (computed.push(key), new Map([[key, inputs.join("+")]])));
      expect([...value]).toEqual([[key, inputs.join("+")]]);
    }
    store.save();
    return computed;
  };
  expect(runWith({ a: ["x", "y"], b: ["z"] })).toEqual(["a", "b"]);
  expect(runWith({ a: ["xy", ""], b: ["z"] })).toEqual(["a"]);
  expect(runWith({ a: ["xy", ""], b: ["z"] })).toEqual([]);

  // More than one system call can write at once.
  const many = Object.fromEntries(Array.from({ length: 3000 }, (_, index) => [index, [`${index}`]]));
  expect([runWith(many).length, runWith(many).length]).toEqual([3000, 0]);
});
