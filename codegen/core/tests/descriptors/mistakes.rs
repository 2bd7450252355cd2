//! Each `tests/mistakes/NAME.toml` gives the diagnostics in `NAME.txt`, which starts with
//! `accepted` if they are all warnings.
//!
//! To add a case, write the descriptor, run with `BLESS=1`, and read what that writes.

use std::path::Path;
use std::{env, fs};

use lcdkit_codegen::{Kind, Loader};

#[test]
fn each_bad_descriptor_gives_its_diagnostics() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/mistakes");
    let mut cases = 0;
    for entry in fs::read_dir(&folder).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_none_or(|extension| extension != "toml") {
            continue;
        }
        let text = String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned();
        let declared = |kind: &Kind| text.contains(&format!("kind = \"{}\"", kind.name()));
        let kind = [Kind::Adapter, Kind::Rom].into_iter().find(declared).unwrap_or(Kind::Module);
        let mut loader = Loader::default();
        let found = match loader.load_file(kind, &folder, path.file_name().unwrap().as_ref()) {
            Ok(_) => format!("accepted\n\n{}\n", loader.warnings().join("\n\n")),
            Err(diagnostics) => format!("{diagnostics}\n"),
        };
        // The system words a missing file.
        let found =
            found.replace(&fs::read(folder.join("absent")).unwrap_err().to_string(), "not found");
        let expected = path.with_extension("txt");
        if env::var_os("BLESS").is_some() {
            fs::write(&expected, &found).unwrap();
        }
        let wanted = fs::read_to_string(&expected).unwrap_or_default().replace("\r\n", "\n");
        assert!(found == wanted, "{} has\n{wanted}\nbut found\n{found}", expected.display());
        cases += 1;
    }
    assert!(cases > 0);
}
