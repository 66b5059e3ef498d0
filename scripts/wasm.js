// Builds the crate as WebAssembly into pkg/, unless that was built from these very sources.

import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeCrateNotices } from "./licences.js";
import { compileMeanwhile, fail, find, install, output, root, run } from "./system.js";
import { splitForPage } from "./wasm-split.js";

const TARGET = "wasm32-unknown-unknown";
/** The files and folders that pkg/ is made from. The gallery decides which part of the module has which function. */
const INPUTS = ["Cargo.toml", "Cargo.lock", "crate/src", "examples", "scripts", "tools/bindgen/src"];
const MODULE = join(root, "pkg/tempi_bg.wasm");
const CALLS = join(root, "target/wasm/calls.json");
const STAMP = join(root, "pkg/sources.sha256");

/** Room for the locals of 1,000 nested brackets. Pages that are never touched cost nothing. */
const STACK_BYTES = 16 << 20;

/**
 * LLVM inlines almost any function that has one caller. But a browser compiles a function whole at its first call, and
 * again, slowly, once its calls times its size pass a bound; large functions made a first verdict take twice as long.
 * The bonus for a sole caller cannot be set, so all the other costs and thresholds are about ten times their defaults.
 */
const INLINING = {
  "inline-instr-cost": 50,
  "inline-call-penalty": 250,
  "inline-threshold": 500,
  "inlinehint-threshold": 2000,
  "inlinecold-threshold": 450,
  "inline-cold-callsite-threshold": 450,
};

const BINDGEN = ["--manifest-path=tools/bindgen/Cargo.toml", "--target-dir=target/tools", "--locked"];

/** @param {{ quick?: boolean }} mode `quick` builds in seconds, and gives a larger and slower module. */
export async function buildWasm({ quick = false } = {}) {
  const profile = quick ? "wasm-quick" : "wasm";
  const stamp = `${profile} ${hashSources()}\n`;
  if (existsSync(MODULE) && existsSync(STAMP) && readFileSync(STAMP, "utf8") === stamp) return;
  if (!find("cargo")) fail("building Tempi needs Rust; see https://rustup.rs");
  rmSync(STAMP, { force: true });
  const tool = compileMeanwhile(["build", ...BINDGEN]);
  const module = compile(profile);
  await tool;
  run("cargo", ["run", ...BINDGEN, "--", module, "pkg", CALLS]);
  await splitForPage(MODULE, JSON.parse(readFileSync(CALLS, "utf8")));
  writeCrateNotices();
  writeFileSync(STAMP, stamp);
}

function hashSources() {
  const hash = createHash("sha256");
  for (const name of INPUTS.flatMap(filesOf)) hash.update(name).update(readFileSync(join(root, name)));
  return hash.digest("hex");
}

/** @type {(name: string) => string[]} */
function filesOf(name) {
  if (statSync(join(root, name)).isFile()) return [name];
  return readdirSync(join(root, name))
    .sort()
    .flatMap((entry) => filesOf(join(name, entry)));
}

/** @param {string} profile */
function compile(profile) {
  const { flags, env } = toolchain();
  const folder = join(root, "target/wasm");
  const what = ["--lib", "--crate-type=cdylib", "--locked", `--profile=${profile}`, `--target=${TARGET}`];
  const how = [`-Clink-arg=-zstack-size=${STACK_BYTES}`, ...inlining(env.RUSTC ?? "rustc")];
  run("cargo", ["rustc", ...what, `--target-dir=${folder}`, ...flags, "--", ...how], {
    env: { ...process.env, ...env },
  });
  return join(folder, TARGET, profile, "tempi.wasm");
}

/**
 * LLVM's options may go with any version, and the module is right without them.
 * @param {string} rustc
 */
function inlining(rustc) {
  const known = output(rustc, ["-Cllvm-args=--help-list-hidden"]) ?? "";
  if (!Object.keys(INLINING).every((name) => known.includes(`-${name}=`))) return [];
  return Object.entries(INLINING).map(([name, value]) => `-Cllvm-args=-${name}=${value}`);
}

/**
 * Rust's own target if it is there or can be downloaded, else Debian's compiler with the standard library's source.
 * @returns {{ flags: string[], env: Record<string, string> }}
 */
function toolchain() {
  const sysroot = output("rustc", ["--print", "sysroot"]) ?? "";
  if (existsSync(join(sysroot, "lib/rustlib", TARGET))) return { flags: [], env: {} };
  if (!hasDebianSource()) {
    console.error(`Installing Rust's ${TARGET} target`);
    if (output("rustup", ["target", "add", TARGET]) !== undefined) return { flags: [], env: {} };
    console.error(`\`rustup target add ${TARGET}\` did not work; trying Debian's packages instead`);
    install(["rustc-web", "rust-web-src"], "the WebAssembly build");
  }
  const host = output("rustc", ["--print", "host-tuple"]) ?? "";
  return {
    flags: ["-Zbuild-std=std,panic_abort"],
    env: {
      RUSTC: "/usr/bin/rustc",
      RUSTC_BOOTSTRAP: "1",
      CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: join(sysroot, "lib/rustlib", host, "bin/rust-lld"),
    },
  };
}

function hasDebianSource() {
  const sysroot = output("/usr/bin/rustc", ["--print", "sysroot"]);
  return sysroot !== undefined && existsSync(join(sysroot, "lib/rustlib/src/rust/library"));
}
