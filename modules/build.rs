//! Lists the descriptor files, so that a new one needs no new Rust.

use std::{env, fs, io, path::PathBuf};

fn main() -> io::Result<()> {
    let folder = |name| PathBuf::from(env::var_os(name).expect("cargo sets it"));
    let root = folder("CARGO_MANIFEST_DIR");
    let mut paths = Vec::new();
    for prefix in ["", "adapters/", "controllers/", "roms/"] {
        for entry in fs::read_dir(root.join(prefix))? {
            let name = entry?.file_name().to_string_lossy().into_owned();
            let lower = name.to_lowercase();
            if lower.ends_with(".toml") && lower != "cargo.toml" && !name.starts_with('.') {
                paths.push(format!("{prefix}{name}"));
            }
        }
    }
    paths.sort();
    let entry = |path| {
        format!(
            "({path:?}, include_bytes!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {path:?})))"
        )
    };
    let entries: Vec<_> = paths.iter().map(entry).collect();
    println!("cargo::rerun-if-changed=.");
    fs::write(folder("OUT_DIR").join("files.rs"), format!("&[{}]", entries.join(",\n")))
}
