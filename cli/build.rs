//! Links the binary so that it starts sooner on Linux, where a short run is mostly page faults.
//!
//! Each setting is first tried on an empty program, and left out if the linker does not take it.
//! `docs/performance.md` has what they gain.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

/// The starts of the names of the functions that a short run calls. `scripts/list-hot-functions`
/// writes it. A name that is missing or out of date costs at most one page fault.
const HOT_FUNCTIONS: &str = "link/hot-functions.txt";

/// With the unwinder inside the binary, there is one library less to load.
const OWN_UNWINDER: &str = "-Wl,--push-state,--whole-archive,-l:libgcc_eh.a,--pop-state";

fn setting(name: &str) -> String {
    env::var(name).unwrap_or_default()
}

/// Writes a linker script that lays the hot functions side by side, and gives the flag for it.
fn hot_functions_first(folder: &Path) -> io::Result<String> {
    let sections = |name| format!("    .text.{name}* .text.unlikely.{name}*\n");
    let names = fs::read_to_string(HOT_FUNCTIONS)?;
    let sections: String = names.lines().map(sections).collect();
    let script = folder.join("hot.ld");
    let text = format!("SECTIONS {{ .text.hot : {{ *(\n{sections}) }} }} INSERT BEFORE .text;\n");
    fs::write(&script, text)?;
    Ok(format!("-T{}", script.display()))
}

fn linker_takes(flag: &str, folder: &Path) -> io::Result<bool> {
    let source = folder.join("empty.rs");
    fs::write(&source, "fn main() {}")?;
    let mut rustc = Command::new(setting("RUSTC"));
    rustc.arg(source).arg("--out-dir").arg(folder);
    rustc.args(["--target", &setting("TARGET")]);
    rustc.args(setting("CARGO_ENCODED_RUSTFLAGS").split_terminator('\x1f'));
    rustc.args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    rustc.arg(format!("-Clink-arg={flag}"));
    Ok(rustc.output().is_ok_and(|ended| ended.status.success()))
}

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={HOT_FUNCTIONS}");
    let has_feature = |name: &str| env::var_os(format!("CARGO_FEATURE_{name}")).is_some();
    if !has_feature("CLI") || !setting("TARGET").ends_with("-linux-gnu") {
        return Ok(());
    }
    let folder = PathBuf::from(setting("OUT_DIR"));
    let mut flags = Vec::new();
    // HiGHS throws through the system's unwinder, and two in one process must not meet.
    if !has_feature("HIGHS") {
        flags.push(OWN_UNWINDER.to_owned());
    }
    if setting("PROFILE") == "release" {
        flags.push(hot_functions_first(&folder)?);
    }
    for flag in flags {
        if linker_takes(&flag, &folder)? {
            println!("cargo::rustc-link-arg-bins={flag}");
        }
    }
    Ok(())
}
