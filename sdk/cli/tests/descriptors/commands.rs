//! `list`, `info`, `new`, `check`, `generate` and `schema`.

use std::process::Command;
use std::{fs, io};

use lcdkit_codegen::{Kind, built_in_names, load_module};

use crate::Folder;
use crate::descriptor::{Adapter, Module};

#[test]
fn loading_a_built_in_gives_its_generated_constants() {
    assert_eq!(built_in_names(Kind::Module).len(), lcdkit::modules::ALL.len());
    for module in lcdkit::modules::ALL {
        assert_eq!(Module::load(module.name().to_uppercase()).unwrap().any(), *module);
    }
    assert_eq!(built_in_names(Kind::Adapter).len(), lcdkit::adapters::ALL.len());
    for adapter in lcdkit::adapters::ALL {
        assert_eq!(Adapter::load(adapter.name().to_lowercase()).unwrap().any(), *adapter);
    }
}

#[test]
fn list_names_every_module_and_info_shows_its_facts() {
    let folder = Folder::new();
    let list = folder.lcdkit("list").ok();
    for module in lcdkit::modules::ALL {
        assert!(list.contains(&format!("  {} ", module.name())), "{list}");
    }
    let info = folder.lcdkit("info jhd404a").ok().split_whitespace().collect::<Vec<_>>().join(" ");
    for fact in
        ["timing.clear 1.64 ms", "15 E2", "3 0 to 39 E2 0x40 to 0x67", "0.55 mm (corrected)"]
    {
        assert!(info.contains(fact), "{fact} is not in {info}");
    }
    folder.lcdkit("info JHD440A").fails(1, "did you mean `JHD404A`?");
    folder.lcdkit("info").fails(2, "<MODULE>");
}

#[test]
fn check_judges_every_file_and_their_names_together() {
    let folder = Folder::new();
    assert_eq!(
        folder.lcdkit("check meter0802.toml home-made.toml ./meter0802.toml").ok().lines().count(),
        3
    );
    folder.write("twin.toml", &folder.read("cold-4004.toml").replace("cold-4004", "COLD_4004"));
    let outcome = folder.lcdkit("check absent.toml cold-4004.toml twin.toml");
    let outcome = outcome.fails(1, "cannot read `absent.toml`");
    assert_eq!(outcome.fails(1, "collides with that of `cold-4004.toml`").out.lines().count(), 1);
    folder.lcdkit("check .").fails(1, "cannot read `.`");
    folder.lcdkit("check").fails(2, "<FILE>");
}

#[test]
fn new_starts_a_descriptor_whose_comments_show_what_it_inherits() {
    let folder = Folder::new();
    let bases = built_in_names(Kind::Module).into_iter().chain(["cold-4004.toml"]);
    for (index, base) in bases.enumerate() {
        let file = folder.lcdkit(&format!("new Copy{index} --like {base}")).ok();
        let file = file.trim();
        let base = if base.contains('.') { folder.path().join(base) } else { base.into() };
        let expected = load_module(base).unwrap();
        let is_value = |line: &&str| line.contains(" = ") && !line.contains(['?', '`']);
        let text = folder.read(file);
        let lines = text.lines().map(|l| l.strip_prefix("# ").filter(is_value).unwrap_or(l));
        folder.write("uncommented.toml", &lines.collect::<Vec<_>>().join("\n"));
        for file in [file, "uncommented.toml"] {
            let model = load_module(folder.path().join(file)).unwrap();
            assert_eq!((&model.spec, model.limits), (&expected.spec, expected.limits));
            assert_eq!((model.dialect, &model.script), (expected.dialect, &expected.script));
        }
    }
}

#[test]
fn new_never_overwrites_and_takes_only_free_names() {
    let folder = Folder::new();
    assert_eq!(folder.lcdkit("new MY1602").ok(), "MY1602.toml\n");
    folder.lcdkit("check MY1602.toml").ok();
    folder.write("MY1602.toml", "mine");
    folder.lcdkit("new MY1602").fails(1, "already exists");
    assert_eq!(folder.read("MY1602.toml"), "mine");
    folder.lcdkit("new sub/up").fails(1, "is not an identifier");
    folder.lcdkit("new jhd1804").fails(1, "collides with `JHD1804`");
    folder.lcdkit("new Mine --like nothing").fails(1, "unknown module `nothing`");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 4);
}

#[test]
fn a_failed_generate_leaves_earlier_output_untouched() {
    let folder = Folder::new();
    let generate =
        |lang| folder.lcdkit(&format!("generate cold-4004.toml --lang {lang} --out a/b"));
    let files = ["rust", "markdown"].map(|lang| generate(lang).ok().trim().to_owned());
    let before = files.each_ref().map(|file| folder.read(file));
    assert!(before[0].contains("pub const TIMING_DATA_NS: u32 = 72000;"));
    assert!(before[1].contains("| timing.data | 72 us |"));

    folder.write("cold-4004.toml", &folder.read("cold-4004.toml").replace("72 us", "72"));
    for lang in ["rust", "markdown"] {
        generate(lang).fails(1, "has no unit");
    }
    assert_eq!(files.map(|file| folder.read(&file)), before);
    assert_eq!(fs::read_dir(folder.path().join("a/b")).unwrap().count(), 2);
    folder.lcdkit("generate JHD1804 --lang rust --out meter0802.toml").fails(1, "cannot write");
    generate("cobol").fails(2, "cobol");
}

#[test]
fn show_takes_a_users_module_and_adapter() {
    let shown =
        Folder::new().lcdkit("show meter0802.toml Up Down --bus home-made.toml --json").ok();
    let shown: serde_json::Value = serde_json::from_str(&shown).unwrap();
    assert_eq!(shown["rows"], serde_json::json!(["Up      ", "Down    "]));
    assert_eq!(shown["violations"], serde_json::json!([]));
}

#[test]
fn the_schema_offers_keys_and_built_in_names() {
    let schema: serde_json::Value =
        serde_json::from_str(&Folder::new().lcdkit("schema").ok()).unwrap();
    let module = &schema["definitions"]["module"]["properties"];
    assert_eq!(module["geometry"]["properties"]["columns"]["maximum"], 80);
    assert!(module["rom"]["examples"].as_array().unwrap().contains(&"a02".into()));
}

#[test]
fn a_closed_pipe_is_no_failure() {
    for line in ["list", "schema", "info GB404A", "check meter0802.toml"] {
        let (_, writer) = io::pipe().unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_lcdkit"));
        let outcome = Folder::new().run(command.args(line.split(' ')).stdout(writer));
        assert_eq!((outcome.status, &*outcome.err), (Some(0), ""), "{line}");
    }
}

#[test]
fn new_starts_an_adapter_a_controller_and_a_rom() {
    let folder = Folder::new();
    let likes = [Kind::Adapter, Kind::Controller, Kind::Rom].into_iter().flat_map(built_in_names);
    let kinds = ["adapter", "controller", "rom"].map(|kind| format!("--kind {kind}"));
    for (index, how) in likes.map(|like| format!("--like {like}")).chain(kinds).enumerate() {
        let file = folder.lcdkit(&format!("new Part{index} {how}")).ok();
        let is_value = |line: &&str| line.contains(" = ") && !line.contains(['?', '`']);
        let text = folder.read(file.trim());
        let lines = text.lines().map(|l| l.strip_prefix("# ").filter(is_value).unwrap_or(l));
        folder.write("uncommented.toml", &lines.collect::<Vec<_>>().join("\n"));
        folder.lcdkit(&format!("check {}", file.trim())).ok();
        folder.lcdkit("check uncommented.toml").ok();
    }
    folder.lcdkit("new Mixed --kind adapter --like JHD1804").fails(1, "unknown adapter");
}

#[test]
fn info_gives_the_resolved_model_as_json() {
    let info = |name| {
        let text = Folder::new().lcdkit(&format!("info {name} --json")).ok();
        serde_json::from_str::<serde_json::Value>(&text).unwrap()
    };
    let (module, adapter) = (info("dogm163"), info("hc595"));
    assert_eq!(
        [&module["kind"], &module["name"], &adapter["kind"]],
        ["module", "DOGM163", "adapter"]
    );
    assert_eq!([&module["spec"]["rows"], &module["dialect"]["line_length"]], [3, 16]);
    assert_eq!([&module["protocol"]["spi_max_khz"], &adapter["spi_max_khz"]], [5000, 1000]);
}
